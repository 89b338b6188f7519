export * from './arithmetic';
export * from './bitwise';
export * from './comparison';
export * from './construction';
export * from './elements';
export * from './literals';
export * from './properties';
