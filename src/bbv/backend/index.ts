export * from './backend';
export * from './exit-table';
export * from './hooks';
export * from './operands';
