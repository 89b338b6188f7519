/**
 * The hash table behind Map and Set: one Values cell with a header and then the entries, in the order of insertion.
 *
 * An entry is three words: a key, a value, and two 32-bit links. One link starts the chain of the bucket that has the
 * entry's number, and the other continues the chain that the entry is in. Links are never negative, so the collector
 * takes a pair of them for a double. A position is the word index of an entry, and 0 is none.
 *
 * Keys are normalised so that equal keys have the same bits. Removal leaves a hole. A table that is full, or mostly
 * holes, is retired in favour of a compact successor.
 *
 * A cursor may still be in a retired table. All of a collection's tables share an anchor that leads to the current one,
 * where the cursor finds its place by ordinal: an entry's number among all that were ever added. Linking each table to
 * the next would be simpler, but then one stray reference to an old table would keep every later one alive.
 */
import {
  allocateCell,
  bigintEqual,
  digitCountOf,
  digitOf,
  internString,
  setValueAt,
  throwRangeError,
  toFloat64,
  valueAt,
} from '../../core';
import {
  HOLE,
  Unit,
  addI32,
  allocateValues,
  divI32,
  equalF64,
  equalI32,
  hasType,
  highBitsF64,
  identical,
  isBigInt,
  isFloat64,
  isHole,
  isInt32,
  isNone,
  isString,
  lessI32,
  load,
  mulI32,
  payloadOf,
  shlI32,
  shrI32,
  store,
  subI32,
  tryExactI32,
  xorI32,
} from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import { Kind, Types } from '../../layout.generated';
import type { Vector } from '../../layout.generated';

export type Table = Vector;

/** The 32-bit fields of the header. */
const enum Header {
  Size,
  /** The position after the last entry. 0 once the table is retired. */
  End,
  /** Turns a 32-bit hash into a bucket's number. */
  Shift,
  /** No key lies before this position. It keeps taking the oldest key, as a cache does, from scanning holes. */
  First,
}

/** Byte offsets in the cell, for position 0. */
const enum At {
  Key = 8,
  Value = 16,
  Next = 24,
  /** Of the first entry. */
  Bucket = 68,
}

/** The rest of the header. Each is the double 0 until a table is first retired. */
const enum Word {
  /** Values with the current table. */
  Anchor = 2,
  /** Values with the ordinals of the entries that were copied past holes. */
  Ordinals,
  /** A later entry's ordinal is this plus its index. */
  OrdinalBase,
}

const HEADER_WORDS = 5;
export const ENTRY_WORDS = 3;
const SMALLEST_SHIFT = 8;
const INITIAL_SHIFT = 30;
const GOLDEN_RATIO = -1640531535;

/** @inline */
function header(table: Table, field: Header): int {
  return load(Unit.I32, table, 8, field);
}

/** @inline */
function setHeader(table: Table, field: Header, value: int): void {
  store(Unit.I32, table, 8, field, value);
}

/** @inline */
export function tableSize(table: Table): int {
  return header(table, Header.Size);
}

/** @inline */
export function firstPosition(table: Table): int {
  return header(table, Header.First);
}

/** @inline */
export function endPosition(table: Table): int {
  return header(table, Header.End);
}

/** @inline */
export function entryKey(table: Table, position: int): Value {
  return load(Unit.Value, table, At.Key, position);
}

/** @inline */
export function entryValue(table: Table, position: int): Value {
  return load(Unit.Value, table, At.Value, position);
}

/** @inline */
function nextInChain(table: Table, position: int): int {
  return load(Unit.I32, table, At.Next, shlI32(position, 1));
}

/** @inline */
function setNextInChain(table: Table, position: int, next: int): void {
  store(Unit.I32, table, At.Next, shlI32(position, 1), next);
}

/**
 * A hash whose upper bits are the good ones.
 * @inline
 */
export function spreadHash(bits: int): int {
  return mulI32(bits, GOLDEN_RATIO);
}

/**
 * The hash is scrambled first, or the two halves of a key such as `x * 2 ** 32 + y` would cancel out.
 * @inline
 */
function extendHash(hash: int, bits: int): int {
  return spreadHash(xorI32(xorI32(hash, shrI32(hash, 15)), bits));
}

function hashOfBigInt(key: bigint): int {
  let hash = key.$negative;
  for (let index = subI32(digitCountOf(key), 1); !lessI32(index, 0); index = subI32(index, 1)) {
    hash = extendHash(hash, digitOf(key, index));
  }
  return hash;
}

/** @inline */
function hashOf(key: Value): int {
  if (!hasType(key, Types.Float64 | Types.BigInt)) return spreadHash(payloadOf(key));
  if (isFloat64(key)) return extendHash(spreadHash(highBitsF64(key)), payloadOf(key));
  return hashOfBigInt(key as bigint) | 0;
}

/**
 * The index from `At.Bucket`, in 32-bit units, of the link that starts a key's chain.
 * @inline
 */
function bucketOf(table: Table, key: Value): int {
  return mulI32(shrI32(hashOf(key), header(table, Header.Shift)), 6);
}

/** @inline */
function chainOf(table: Table, bucket: int): int {
  return load(Unit.I32, table, At.Bucket, bucket);
}

function allocateTable(shift: int): Table {
  const words = HEADER_WORDS + ENTRY_WORDS * (1 << (32 - shift));
  const table = allocateCell(Kind.Values, (8 + 8 * words) | 0) as Table;
  setHeader(table, Header.End, HEADER_WORDS);
  setHeader(table, Header.First, HEADER_WORDS);
  setHeader(table, Header.Shift, shift);
  return table;
}

/** @inline */
export function newOrderedTable(): Table {
  return allocateTable(INITIAL_SHIFT);
}

/** @inline */
function atomOf(text: string): string {
  if (!equalI32(text.$chars, 0)) {
    const atom = text.$atom;
    if (!isNone(atom)) return atom;
  }
  return internString(text);
}

/** BigInts are not interned, so the table's own copy of one stands for all that equal it. */
function storedBigInt(table: Table, key: bigint): bigint {
  for (let position = chainOf(table, bucketOf(table, key)); position !== 0; position = nextInChain(table, position)) {
    const stored = entryKey(table, position);
    if (isBigInt(stored) && bigintEqual(stored, key)) return stored;
  }
  return key;
}

/** @inline */
export function normaliseKey(table: Table, key: Value): Value {
  if (isInt32(key)) return key;
  if (isString(key)) return atomOf(key);
  if (!hasType(key, Types.Float64 | Types.BigInt)) return key;
  if (isFloat64(key)) return tryExactI32(key) ?? (equalF64(key, key) ? key : NaN);
  return storedBigInt(table, key as bigint);
}

/** @inline */
function findNormalised(table: Table, key: Value): int {
  let position = chainOf(table, bucketOf(table, key));
  while (!equalI32(position, 0) && !identical(entryKey(table, position), key)) position = nextInChain(table, position);
  return position;
}

/** @inline */
export function findPosition(table: Table, key: Value): int {
  return findNormalised(table, normaliseKey(table, key));
}

/** @inline */
export function tableHas(table: Table, key: Value): boolean {
  return !equalI32(findPosition(table, key), 0);
}

/**
 * The table must have room, and lack the key.
 * @inline
 */
function appendEntry(table: Table, key: Value, value: Value): void {
  const position = endPosition(table);
  const bucket = bucketOf(table, key);
  store(Unit.Value, table, At.Key, position, key);
  store(Unit.Value, table, At.Value, position, value);
  setNextInChain(table, position, chainOf(table, bucket));
  store(Unit.I32, table, At.Bucket, bucket, position);
  setHeader(table, Header.End, addI32(position, ENTRY_WORDS));
  setHeader(table, Header.Size, addI32(tableSize(table), 1));
}

/** A copy without holes, at most half full unless it has the largest size. */
export function copyOrderedTable(table: Table): Table {
  const size = tableSize(table);
  let shift = INITIAL_SHIFT;
  while (shift > SMALLEST_SHIFT && 1 << (31 - shift) < size) shift--;
  const copy = allocateTable(shift);
  const end = endPosition(table);
  for (let position = firstPosition(table); lessI32(position, end); position = addI32(position, ENTRY_WORDS)) {
    const key = entryKey(table, position);
    if (!isHole(key)) appendEntry(copy, key, entryValue(table, position));
  }
  return copy;
}

function cellAt(table: Table, word: Word): Vector | undefined {
  const value = valueAt(table, word);
  return isFloat64(value) ? undefined : (value as Vector);
}

function indexAt(position: int): int {
  return divI32(subI32(position, HEADER_WORDS), ENTRY_WORDS);
}

function ordinalAt(table: Table, index: int): number {
  const ordinals = cellAt(table, Word.Ordinals);
  if (ordinals !== undefined && index < ordinals.$capacity) return valueAt(ordinals, index) as number;
  return (valueAt(table, Word.OrdinalBase) as number) + index;
}

function inheritOrdinals(table: Table, successor: Table): void {
  const size = tableSize(successor);
  const used = indexAt(endPosition(table));
  setValueAt(successor, Word.OrdinalBase, toFloat64(ordinalAt(table, used) - size));
  if (size === used) return setValueAt(successor, Word.Ordinals, valueAt(table, Word.Ordinals));
  const ordinals = allocateValues(size);
  for (let position = firstPosition(table), index = 0; index < size; position = addI32(position, ENTRY_WORDS)) {
    if (!isHole(entryKey(table, position))) setValueAt(ordinals, index++, ordinalAt(table, indexAt(position)));
  }
  setValueAt(successor, Word.Ordinals, ordinals);
}

/** @inline */
function emptyEntry(table: Table, position: int): void {
  store(Unit.Value, table, At.Key, position, HOLE);
  store(Unit.Value, table, At.Value, position, undefined);
}

function retire(table: Table, successor: Table): Table {
  inheritOrdinals(table, successor);
  const anchor = cellAt(table, Word.Anchor) ?? allocateValues(1);
  setValueAt(anchor, 0, successor);
  setValueAt(table, Word.Anchor, anchor);
  setValueAt(successor, Word.Anchor, anchor);
  const end = endPosition(table);
  for (let position = firstPosition(table); lessI32(position, end); position = addI32(position, ENTRY_WORDS)) {
    emptyEntry(table, position);
  }
  setHeader(table, Header.End, 0);
  return successor;
}

function makeRoom(table: Table): Table {
  if (tableSize(table) === 1 << (32 - SMALLEST_SHIFT)) throwRangeError('Map or Set maximum size exceeded');
  return retire(table, copyOrderedTable(table));
}

function addToTable(table: Table, key: Value, value: Value): Table {
  const roomy = equalI32(endPosition(table), table.$capacity) ? makeRoom(table) : table;
  appendEntry(roomy, key, value);
  return roomy;
}

/**
 * This and the other changes return the table to use from now on.
 * @inline
 */
export function tablePut(table: Table, anyKey: Value, value: Value): Table {
  const key = normaliseKey(table, anyKey);
  const position = findNormalised(table, key);
  if (equalI32(position, 0)) return addToTable(table, key, value);
  store(Unit.Value, table, At.Value, position, value);
  return table;
}

/**
 * A set's entry has its key as its value.
 * @inline
 */
export function tableAdd(table: Table, anyKey: Value): Table {
  const key = normaliseKey(table, anyKey);
  return equalI32(findNormalised(table, key), 0) ? addToTable(table, key, key) : table;
}

export function removePosition(table: Table, position: int): Table {
  const bucket = bucketOf(table, entryKey(table, position));
  let previous = chainOf(table, bucket);
  if (equalI32(previous, position)) {
    store(Unit.I32, table, At.Bucket, bucket, nextInChain(table, position));
  } else {
    while (!equalI32(nextInChain(table, previous), position)) previous = nextInChain(table, previous);
    setNextInChain(table, previous, nextInChain(table, position));
  }
  emptyEntry(table, position);
  const size = subI32(tableSize(table), 1);
  setHeader(table, Header.Size, size);

  const end = endPosition(table);
  let first = firstPosition(table);
  while (lessI32(first, end) && isHole(entryKey(table, first))) first = addI32(first, ENTRY_WORDS);
  setHeader(table, Header.First, first);

  const isSparse = table.$capacity > 256 && size * 8 * ENTRY_WORDS < table.$capacity;
  return isSparse ? retire(table, copyOrderedTable(table)) : table;
}

export function clearOrderedTable(table: Table): Table {
  return retire(table, newOrderedTable());
}

/** @inline */
export function isRetired(table: Table): boolean {
  return equalI32(endPosition(table), 0);
}

export function currentTableOf(retired: Table): Table {
  return valueAt(cellAt(retired, Word.Anchor)!, 0) as Table;
}

/** The position in the current table of the first entry that was not before this one in the retired table. */
export function positionInCurrentTable(retired: Table, position: int): int {
  const table = currentTableOf(retired);
  const wanted = ordinalAt(retired, indexAt(position));
  let low = 0;
  for (let high = indexAt(endPosition(table)); low < high;) {
    const middle = (low + high) >> 1;
    if (ordinalAt(table, middle) < wanted) low = middle + 1;
    else high = middle;
  }
  return addI32(HEADER_WORDS, mulI32(low, ENTRY_WORDS));
}
