export * from './dead-code';
export * from './joins';
export * from './parts';
export * from './walk';
