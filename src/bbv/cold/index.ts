export * from './blocks';
export * from './frame';
export * from './ops';
export * from './walk';
