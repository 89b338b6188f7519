/**
 * The hash table behind the weak collections: open addressing over an Ephemerons cell. A pair that was never used has
 * the double 0 as its key. One that was removed, by a program or by the collector, has null.
 */
import { allocateCell, append } from '../../core';
import {
  Unit,
  addI32,
  andI32,
  clzI32,
  hasType,
  identical,
  isFloat64,
  isObject,
  isSymbol,
  load,
  payloadOf,
  shlI32,
  shrI32,
  store,
  subI32,
} from '../../intrinsics';
import type { Value, int } from '../../intrinsics';
import { Kind, Types } from '../../layout.generated';
import type { Vector } from '../../layout.generated';
import { spreadHash } from './ordered-table';

export interface WeakTable {
  pairs: Vector;
  /** The word index of the last pair. Their number is a power of two, so it serves as a mask. */
  mask: int;
  /** How many more unused pairs may be taken before the table is rebuilt. */
  room: int;
}

const FEWEST_PAIRS = 8;

/** @inline */
export function canBeHeldWeakly(value: Value): boolean {
  return isObject(value) || (isSymbol(value) && value.$isRegistered === 0);
}

function allocatePairs(count: int): Vector {
  return allocateCell(Kind.Ephemerons, (8 + 16 * count) | 0) as Vector;
}

export function newWeakTable(): WeakTable {
  return { pairs: allocatePairs(FEWEST_PAIRS), mask: 2 * (FEWEST_PAIRS - 1), room: FEWEST_PAIRS - 2 };
}

/** @inline */
function pairKey(pairs: Vector, index: int): Value {
  return load(Unit.Value, pairs, 8, index);
}

/** @inline */
function isTaken(key: Value): boolean {
  return hasType(key, Types.Object | Types.Symbol);
}

/** @inline */
function homeOf(key: Value, mask: int): int {
  return shlI32(shrI32(spreadHash(payloadOf(key)), addI32(clzI32(mask), 1)), 1);
}

/**
 * The word index of a key's pair, or -1.
 * @inline
 */
export function findWeakPair(table: WeakTable, key: Value): int {
  if (!isTaken(key)) return -1;
  const pairs = table.pairs;
  const mask = table.mask | 0;
  for (let index = homeOf(key, mask); ; index = andI32(addI32(index, 2), mask)) {
    const stored = pairKey(pairs, index);
    if (identical(stored, key)) return index;
    if (isFloat64(stored)) return -1;
  }
}

/** @inline */
export function weakPairValue(table: WeakTable, index: int): Value {
  return load(Unit.Value, table.pairs, 16, index);
}

function setPair(pairs: Vector, index: int, key: Value, value: Value): void {
  store(Unit.Value, pairs, 8, index, key);
  store(Unit.Value, pairs, 16, index, value);
}

function addPair(table: WeakTable, key: Value, value: Value): void {
  const pairs = table.pairs;
  const mask = table.mask | 0;
  let index = homeOf(key, mask);
  while (isTaken(pairKey(pairs, index))) index = andI32(addI32(index, 2), mask);
  if (isFloat64(pairKey(pairs, index))) table.room--;
  setPair(pairs, index, key, value);
}

function rebuild(table: WeakTable): void {
  const old = table.pairs;
  const last = table.mask | 0;
  let live = 0;
  for (let index = last; index >= 0; index = subI32(index, 2)) if (isTaken(pairKey(old, index))) live++;
  let count = FEWEST_PAIRS;
  while (count < 2 * live) count <<= 1;
  table.pairs = allocatePairs(count);
  table.mask = 2 * (count - 1);
  table.room = count - (count >> 2);
  for (let index = last; index >= 0; index = subI32(index, 2)) {
    const key = pairKey(old, index);
    if (isTaken(key)) addPair(table, key, load(Unit.Value, old, 16, index));
  }
}

export function putWeakly(table: WeakTable, key: Value, value: Value): void {
  const index = findWeakPair(table, key);
  if (index >= 0) return setPair(table.pairs, index, key, value);
  if (table.room === 0) rebuild(table);
  addPair(table, key, value);
}

export function removeWeakly(table: WeakTable, key: Value): boolean {
  const index = findWeakPair(table, key);
  if (index < 0) return false;
  setPair(table.pairs, index, null, undefined);
  return true;
}

/** Adds a `[key, value]` to the list for each pair. */
export function appendWeakPairs(table: WeakTable, list: Value[]): void {
  for (let index = table.mask | 0; index >= 0; index = subI32(index, 2)) {
    const key = pairKey(table.pairs, index);
    if (isTaken(key)) append(list, [key, weakPairValue(table, index)]);
  }
}
