/** Walks an ordered table that may change between steps. */
import { HOLE, addI32, isHole, lessI32 } from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import {
  ENTRY_WORDS,
  endPosition,
  entryKey,
  entryValue,
  firstPosition,
  isRetired,
  positionInCurrentTable,
  currentTableOf,
} from './ordered-table';
import type { Table } from './ordered-table';

export interface Cursor {
  $$cursorTable: Table;
  /** The position after the entry last visited, or `FINISHED`. */
  $$cursorPosition: int;
}

/** Past the end of every table, so that a finished cursor stays finished. */
const FINISHED = 0x7fffffff;

export function newCursor(table: Table): Cursor {
  return { $$cursorTable: table, $$cursorPosition: firstPosition(table) };
}

/**
 * The next key, or the hole.
 * @inline
 */
export function advanceCursor(cursor: Cursor): Value {
  const table = cursor.$$cursorTable;
  const position = cursor.$$cursorPosition | 0;
  if (lessI32(position, endPosition(table))) {
    const key = entryKey(table, position);
    if (!isHole(key)) {
      cursor.$$cursorPosition = addI32(position, ENTRY_WORDS);
      return key;
    }
  }
  return advanceCursorSlowly(cursor);
}

function advanceCursorSlowly(cursor: Cursor): Value {
  let table = cursor.$$cursorTable;
  let position = cursor.$$cursorPosition | 0;
  if (position === FINISHED) return HOLE;
  if (isRetired(table)) {
    position = positionInCurrentTable(table, position);
    table = currentTableOf(table);
    cursor.$$cursorTable = table;
  }
  for (const end = endPosition(table); lessI32(position, end); position = addI32(position, ENTRY_WORDS)) {
    const key = entryKey(table, position);
    if (isHole(key)) continue;
    cursor.$$cursorPosition = addI32(position, ENTRY_WORDS);
    return key;
  }
  cursor.$$cursorPosition = FINISHED;
  return HOLE;
}

/**
 * The value that goes with the key just returned.
 * @inline
 */
export function cursorValue(cursor: Cursor): Value {
  return entryValue(cursor.$$cursorTable, addI32(cursor.$$cursorPosition | 0, -ENTRY_WORDS));
}
