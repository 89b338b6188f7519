/** What the compiler sees of a guest: its memory, and the tables of how that is laid out. None of it knows of Node. */
import type { MachineAddresses } from './machine-addresses';

export { HeapExhausted } from './errors';
export * from './frame-format';
export { Heap } from './heap';
export type { HeapHost, HeapViews } from './heap-host';
export * from './layout';
export { MachineAddresses } from './machine-addresses';
export * from './natives';
export * from './op-constants';
export * from './pattern-format';
export * from './sealed-format';
export { Stop } from './stop';
export * from './tags';
export type { Boxed, HostValue } from './values';

/** Gives the frame map at a code offset. It is called during a collection, and may not touch the heap. */
export type FrameMapper = (offset: number) => Int32Array;

/** A guest's memory and registers, while it is stopped. */
export interface MachineView extends MachineAddresses {
  /** Writable views of the code that is executable at `codeAddress`. */
  readonly code: Uint8Array;
  readonly codeData: DataView;
  readonly codeWords: Int32Array;
  /** Byte 0 is at `stackBottom`. */
  readonly stack: DataView;
  /** Without one, the collector takes any word of the stack for a reference. */
  frameMapper: FrameMapper | undefined;
}
