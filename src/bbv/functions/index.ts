export * from './compiled-function';
export * from './cursor';
export * from './entry';
export * from './function-table';
export * from './inline-frame';
export * from './kept-cells';
export * from './resumption';
export * from './tiers';
