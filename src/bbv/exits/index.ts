export * from './call-maps';
export * from './guest-driver';
export * from './hooks';
export * from './linker';
export * from './retirement';
export * from './rounds';
export * from './unwinding';
export * from './freeing';
