/**
 * The file that holds the lowered library: the header, the offset of each function in 32 bits, and the functions. Each
 * is its name, path, flags and length, and then its record: see ../binary.
 */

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
