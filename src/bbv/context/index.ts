export * from './boxed';
export * from './context';
export * from './facts';
export * from './frozen';
export * from './remembered-loads';
export * from './value';
export * from './virtual-cell';
export * from './extents';
