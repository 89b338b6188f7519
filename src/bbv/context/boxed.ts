/** Boxed values: the fixed ones, and how they lie in memory. */
import { CELLS, Tag, type Boxed } from '../../runtime/view';

export const UNDEFINED: Boxed = { tag: Tag.Undefined, payload: 0 };
export const HOLE: Boxed = { tag: Tag.Hole, payload: 0 };
export const NO_CELL: Boxed = { tag: Tag.Cell, payload: 0 };

export const REF_SIZE = 4;
export const VALUE_SIZE = 8;
export const VALUE_SHIFT = 3;
/** The payload comes first. */
export const TAG_OFFSET = 4;
export const PAYLOAD_BITS = 32;
/** No vector has more entries, and no string more characters. */
export const MAX_COUNT = 1 << 29;
export const VECTOR_DATA = CELLS.Vector.size;

export function cellValue(cell: number): Boxed {
  return { tag: Tag.Cell, payload: cell };
}

/** Where an entry is in a Values cell. */
export function entryOffset(index: number): number {
  return VECTOR_DATA + VALUE_SIZE * index;
}

export function sameBoxed(a: Boxed, b: Boxed): boolean {
  return a.tag === b.tag && Object.is(a.payload, b.payload);
}
