export { CodeSpaceExhausted } from './backend/x64';
export { TERMINATION, type GuestDriver, type GuestEvent, type GuestFrame } from './exits';
export type { Stopwatch } from './functions';
export { Jit } from './jit';
