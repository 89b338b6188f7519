/**
 * The file that holds the lowered library: the header's length in 32 bits, the header as JSON, the offset of each
 * function's record in 32 bits, and the records. A record is a run of integers, zigzagged and then in groups of seven
 * bits. encode.ts gives their order.
 */
import type { Constant } from '../ir';

export interface Header {
  readonly functionCount: number;
  readonly variableCount: number;
  readonly internalSlotCount: number;
  readonly initialisers: readonly number[];
  readonly fieldNames: readonly string[];
  readonly nativeNames: readonly string[];
  /** The index of each exported name. */
  readonly functions: Readonly<Record<string, number>>;
  readonly variables: Readonly<Record<string, number>>;
}

export const WORD_SIZE = 4;

/** The kinds of constant that a record spells out. The fixed constants come before them, and are left out. */
export const CONSTANT_KINDS: readonly Constant['kind'][] = [
  'int32',
  'float64',
  'string',
  'function',
  'internalSlot',
  'property',
];

export const enum FunctionBit {
  ReadsArguments = 1,
  Suspends = 2,
}

export const enum BlockBit {
  Join = 1,
  LoopHeader = 2,
  HasHandler = 4,
}
