/**
 * The caches that serve named accesses where the compiler knows no shape. An entry is four references: a shared shape,
 * a key, what was found, and the epoch of the prototypes in which it was found. Any change to a prototype's keys ends
 * the epoch.
 */
import {
  addI32,
  allocate,
  andI32,
  equalI32,
  hasBits,
  isNone,
  load,
  matchesCache,
  mulI32,
  NONE,
  payloadOf,
  samePayload,
  shrI32,
  store,
  Unit,
  xorI32,
  type int,
  type Key,
  type Value,
} from '../intrinsics';
import {
  CellSize,
  Kind,
  PropertyFlag,
  ShapeFlag,
  Types,
  type Cell,
  type JSObject,
  type Property,
  type Shape,
  type Vector,
} from '../layout.generated';
import { getVirtual, isVirtualKey, setVirtual } from './exotic';
import { toPropertyKey } from './keys';
import { adoptCaches, allocateCell } from './natives';
import { createDataProperty, getPropertyOf, hasOwnProperty, setPropertyOf } from './objects';
import { isProxy } from './predicates';
import { findEntry, findOwn, followTransition, isIndexKey, parentOf, readProperty, writeProperty } from './storage';

const ENTRY_COUNT = 2048;
const enum Word {
  Shape,
  Key,
  Found,
  Epoch,
  Count,
}

const reads = newRefs(ENTRY_COUNT * Word.Count);
const writes = newRefs(ENTRY_COUNT * Word.Count);
adoptCaches(reads, writes);
/** Holds a cell that stands for the present epoch, or none if nothing has been cached in it. */
const epoch = newRefs(1);

function newRefs(count: int): Vector {
  return allocateCell(Kind.Refs, CellSize.Vector + 4 * count) as Vector;
}

/** @inline */
function wordAt<T = Cell>(cache: Vector, entry: int, word: Word): T {
  return load<T>(Unit.Ref, cache, addI32(CellSize.Vector, mulI32(word, 4)), entry);
}

/** The index of an entry's first word. @inline */
function entryFor(shape: Shape, key: Value): int {
  const hash = mulI32(xorI32(payloadOf(shape), mulI32(payloadOf(key), 33)), -1640531535);
  return andI32(shrI32(hash, 19), (ENTRY_COUNT - 1) * Word.Count);
}

/** @inline */
function isHit(cache: Vector, entry: int, shape: Shape, key: Value): boolean {
  return (
    matchesCache(wordAt(cache, entry, Word.Shape), shape) &&
    matchesCache(wordAt(cache, entry, Word.Key), key) &&
    matchesCache(wordAt(cache, entry, Word.Epoch), wordAt(epoch, 0, 0))
  );
}

function fill(cache: Vector, shape: Shape, key: Key, found: Cell): void {
  if (isNone(wordAt(epoch, 0, 0)))
    store(Unit.Ref, epoch, CellSize.Vector, 0, allocate(Kind.Bytes, CellSize.Vector, Types.Cell));
  const entry = entryFor(shape, key);
  store(Unit.Ref, cache, CellSize.Vector + 4 * Word.Shape, entry, shape);
  store(Unit.Ref, cache, CellSize.Vector + 4 * Word.Key, entry, key);
  store(Unit.Ref, cache, CellSize.Vector + 4 * Word.Found, entry, found);
  store(Unit.Ref, cache, CellSize.Vector + 4 * Word.Epoch, entry, wordAt(epoch, 0, 0));
}

/** Must come with every change to a dictionary's keys, attributes or prototype. @inline */
export function noteKeysChanged(shape: Shape): void {
  if (hasBits(shape.$shapeFlags, ShapeFlag.Prototype)) store(Unit.Ref, epoch, CellSize.Vector, 0, NONE);
}

/** [[Get]] with a symbol or any string for a key. */
export function getByName(object: JSObject, name: Value): Value {
  const shape = object.$shape;
  let property: Property;
  if (hasBits(shape.$shapeFlags, ShapeFlag.Dictionary)) {
    property = findEntry(shape, name as Key);
    if (isNone(property) || hasBits(property.$flags, PropertyFlag.Accessor | PropertyFlag.Absent)) {
      return getPropertyOf(object, toPropertyKey(name), object);
    }
    return property.$value;
  }
  const entry = entryFor(shape, name);
  if (!isHit(reads, entry, shape, name)) return getAndCache(object, toPropertyKey(name));
  property = wordAt<Property>(reads, entry, Word.Found);
  return isNone(property) ? undefined : readProperty(object, property);
}

/** The Property that a read of this key from a shared shape last found, or none. @inline */
export function cachedRead(shape: Shape, name: Value): Property {
  const entry = entryFor(shape, name);
  return isHit(reads, entry, shape, name) ? wordAt<Property>(reads, entry, Word.Found) : NONE;
}

/** The first Property with a key on the prototype chain, or none. Undefined if the shape does not decide it. */
function findOnChain(object: JSObject, key: Key): Property | undefined {
  if (isIndexKey(key)) return undefined;
  for (let holder: JSObject | null = object; holder !== null; holder = parentOf(holder)) {
    const property = findOwn(holder.$shape, key);
    if (!isNone(property)) return hasBits(property.$flags, PropertyFlag.Accessor) ? undefined : property;
    if (isVirtualKey(holder, key) || samePayload(key, 'prototype')) return undefined;
  }
  return NONE;
}

function getAndCache(object: JSObject, key: Key): Value {
  if (isProxy(object)) return getVirtual(object, key, object);
  const property = findOnChain(object, key);
  if (property === undefined) return getPropertyOf(object, key, object);
  fill(reads, object.$shape, key, property);
  return isNone(property) ? undefined : readProperty(object, property);
}

/** What is cached is an own Property, or the shape that adds it. @inline */
function storesFromCache(object: JSObject, name: Value, value: Value): boolean {
  const shape = object.$shape;
  const entry = entryFor(shape, name);
  if (!isHit(writes, entry, shape, name)) return false;
  const found = wordAt(writes, entry, Word.Found);
  if (equalI32(found.$kind, Kind.Property)) writeProperty(object, found as Property, value);
  else followTransition(object, found as Shape, value);
  return true;
}

/** [[Set]] with a symbol or any string for a key. */
export function setByName(object: JSObject, name: Value, value: Value): boolean {
  const shape = object.$shape;
  if (hasBits(shape.$shapeFlags, ShapeFlag.Dictionary)) {
    const property = findEntry(shape, name as Key);
    if (
      !isNone(property) &&
      equalI32(andI32(property.$flags, PropertyFlag.Writable | PropertyFlag.Accessor), PropertyFlag.Writable)
    ) {
      writeProperty(object, property, value);
      return true;
    }
  } else if (storesFromCache(object, name, value)) {
    return true;
  }
  return setAndCache(object, toPropertyKey(name), value);
}

/** CreateDataProperty on an object literal. That is an assignment, unless the key is inherited or an accessor's. */
export function initByName(object: JSObject, key: Key, value: Value): void {
  if (!isIndexKey(key) && storesFromCache(object, key, value)) return;
  const property = hasBits(object.$shape.$shapeFlags, ShapeFlag.Dictionary) ? undefined : findOnChain(object, key);
  if (property === undefined || (!isNone(property) && hasBits(property.$flags, PropertyFlag.Own)))
    createDataProperty(object, key, value);
  else setAndCache(object, key, value);
}

/** Whether an object has an own property, with a symbol or any string for a key. */
export function hasOwnByName(object: JSObject, name: Value): boolean {
  const property = findEntry(object.$shape, name as Key);
  if (!isNone(property) && !hasBits(property.$flags, PropertyFlag.Absent)) return true;
  return hasOwnProperty(object, toPropertyKey(name));
}

function setAndCache(object: JSObject, key: Key, value: Value): boolean {
  if (isProxy(object)) return setVirtual(object, key, value, object);
  const shape = object.$shape;
  const isCacheable = !hasBits(shape.$shapeFlags, ShapeFlag.Dictionary) && equalI32(object.$kind, Kind.Ordinary);
  const property = isCacheable ? findOnChain(object, key) : undefined;
  if (!setPropertyOf(object, key, value, object)) return false;
  if (property === undefined) return true;
  const next = object.$shape;
  if (equalI32(next.$propertyCount, shape.$propertyCount)) fill(writes, shape, key, property);
  else if (samePayload(next.$parent, shape)) fill(writes, shape, key, next);
  return true;
}
