/** What the compiler sees of a guest: its memory, and the tables of how that is laid out. None of it knows of Node. */
import type { Heap } from './heap';
import type { Stop } from './stop';

export { HeapExhausted } from './errors';
export * from './frame-format';
export { Heap } from './heap';
export type { HeapHost } from './heap-host';
export * from './layout';
export * from './natives';
export * from './op-constants';
export { Stop } from './stop';
export * from './tags';
export type { Boxed, HostValue } from './values';

/** Gives the frame map at a code offset. It is called during a collection, and may not touch the heap. */
export type FrameMapper = (offset: number) => Int32Array;

/** A guest's memory and registers. The guest is a coroutine: `resume` runs it on its own stack until it stops. */
export interface MachineView {
  readonly heap: Heap;
  /** A writable view of the code that is executable at `codeAddress`. */
  readonly code: Uint8Array;
  /** Byte 0 is at `stackBottom`. */
  readonly stack: DataView;
  /** What r15 holds. */
  readonly heapAddress: number;
  readonly codeAddress: number;
  readonly stackTop: number;
  readonly stackBottom: number;
  /** Without one, the collector takes any word of the stack for a reference. */
  frameMapper: FrameMapper | undefined;
  /** Loads the registers from the State and jumps to its `resumeAddress`. A collection first needs a frame map there. */
  resume(mayCollect?: boolean): Stop;
  readAddress(stateOffset: number): number;
  writeAddress(stateOffset: number, address: number): void;
}
