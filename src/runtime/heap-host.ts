import type { Stop } from './stop';
import type { Ref } from './tags';

/** What a `Heap` cannot do through typed arrays, or not quickly. */
export interface HeapHost {
  /** Calls the C helper at this index of `NATIVE_NAMES`. Its arguments and its result are in the State. */
  callNative(index: number): Stop;
  /** What went wrong at the last `Stop.Fault`. */
  faultReason(): string;
  readBigInt(cell: Ref): bigint;
  /** Gives `NO_REF` if the heap is full. */
  newBigInt(value: bigint): Ref;
  /** The Latin-1 or UTF-16 text between two heap offsets, lone surrogates included. */
  readText(start: number, end: number, isWide: boolean): string;
  writeText(text: string, start: number, isWide: boolean): void;
}

/** The whole heap in each unit, and its cards. */
export interface HeapViews {
  readonly u8: Uint8Array;
  readonly u16: Uint16Array;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly f64: Float64Array;
  readonly cards: Uint8Array;
}
