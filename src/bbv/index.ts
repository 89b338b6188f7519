export { CodeSpaceExhausted } from './code-space';
export type { JitStatistics } from './counters';
export { Jit } from './jit';
export type { Event } from './jit';
export type { CodePiece, JitObserver, JitOptions } from './options';
export { PRESETS, SWITCHES } from './switches';
export type { PresetName, SwitchName } from './switches';
export type { GuestFrame } from './unwinding';
export type { PlaceCount } from './places';
