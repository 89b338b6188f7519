/** The package's entry. */
export { Engine } from './engine';
export { EngineFault, GuestError, OptionError, OutOfMemoryError, Termination, TimeoutError } from './errors';
export type { Place } from './errors';
export type { EngineOptions, Statistics } from './api';
