export * from './printer';
export * from './second-pass';
