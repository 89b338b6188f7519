export { callStatic } from './calls';
export { returned } from './continuations';
export * from './dead-code';
export { callNative } from './foreign-calls';
export { guardTypes, retry } from './guards';
export * from './joins';
export * from './parts';
export { materialiseAll } from './virtuals';
export * from './walk';
