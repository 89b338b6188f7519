/** The host's view of a guest: its machine, its heap and the layout of both. */
export {
  addressOf,
  endProcess,
  growHostStack,
  heldOutput,
  isReadyWithin,
  mapFile,
  releaseFile,
  type GcStatistics,
} from './addon';
export { HeapExhausted, LackOfAddressSpace, UnsupportedPlatform } from './errors';
export { Heap } from './heap';
export * from './layout';
export { Machine, type HeapPolicy, type MachineOptions } from './machine';
export * from './natives';
export { Doing, type Sample } from './samples';
export { packSealedFile, SealedFile } from './sealed-file';
export * from './sealed-format';
export { SealedMachine } from './sealed-machine';
export { ServiceArguments } from './service-arguments';
export { ServiceError, type ServiceCall, type Services } from './services/service';
export { Stop } from './stop';
export * from './tags';
export type { Boxed, HostValue } from './values';
