export * from './backend';
export * from './exit-table';
export * from './hooks';
export * from './operands';
export * from './graph';
export * from './nodes';
export * from './arithmetic';
