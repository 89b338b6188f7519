export * from './counters';
export * from './reasons';
export * from './switches';
export * from './tuning';
