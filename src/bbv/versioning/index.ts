export * from './choice';
export * from './entries';
export * from './hooks';
export * from './load-facts';
export * from './signatures';
export * from './shared-facts';
