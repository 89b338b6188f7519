/** The host's view of a guest: its machine, its heap and the layout of both. */
export { growHostStack, heldOutput, mapFile, tuneHost, type GcStatistics } from './addon';
export { HeapExhausted, UnsupportedPlatform } from './errors';
export { Heap } from './heap';
export * from './layout';
export { Machine, type MachineOptions } from './machine';
export * from './natives';
export { ServiceArguments } from './service-arguments';
export { ServiceError, type ServiceCall, type Services } from './services/service';
export { Stop } from './stop';
export * from './tags';
export type { Boxed, HostValue } from './values';
