/** https://tc39.es/ecma262/#sec-map-iterator-objects and https://tc39.es/ecma262/#sec-set-iterator-objects */
import {
  IteratorPrototype,
  append,
  createObjectOfKind,
  defineMethods,
  defineTag,
  iteratorResult,
  newPrototype,
} from '../../core';
import { isHole } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { Kind } from '../../layout.generated';
import type { JSObject } from '../../layout.generated';
import { throwWrongCollection } from './common';
import { advanceCursor, cursorValue, newCursor } from './cursor';
import type { Cursor } from './cursor';
import { firstPosition } from './ordered-table';
import type { Table } from './ordered-table';

export const enum CollectionPart {
  Keys,
  Values,
  Entries,
}

/** Each iterator has one of these two slots, which is its brand. */
interface CollectionIterator extends Cursor {
  $$mapPart: CollectionPart;
  $$setPart: CollectionPart;
}

const MapIteratorPrototype = newPrototype(IteratorPrototype);
const SetIteratorPrototype = newPrototype(IteratorPrototype);

/** @inline */
function createCollectionIterator(prototype: JSObject, table: Table): CollectionIterator {
  const iterator = createObjectOfKind(prototype, Kind.Ordinary, 3) as unknown as CollectionIterator;
  iterator.$$cursorTable = table;
  iterator.$$cursorPosition = firstPosition(table);
  return iterator;
}

export function createMapIterator(table: Table, part: CollectionPart): Value {
  const iterator = createCollectionIterator(MapIteratorPrototype, table);
  iterator.$$mapPart = part;
  return iterator;
}

export function createSetIterator(table: Table, part: CollectionPart): Value {
  const iterator = createCollectionIterator(SetIteratorPrototype, table);
  iterator.$$setPart = part;
  return iterator;
}

/**
 * The next item, or the hole.
 * @inline
 */
function nextPart(cursor: Cursor, part: CollectionPart): Value {
  const key = advanceCursor(cursor);
  if (part === CollectionPart.Keys || isHole(key)) return key;
  return part === CollectionPart.Values ? cursorValue(cursor) : [key, cursorValue(cursor)];
}

/** For showing an iterator: whether it gives entries, and a list of what it has yet to give. */
export function previewCollectionIterator(value: Value): Value[] {
  const iterator = value as CollectionIterator;
  const part = iterator.$$mapPart ?? iterator.$$setPart;
  const cursor = newCursor(iterator.$$cursorTable);
  cursor.$$cursorPosition = iterator.$$cursorPosition;
  const items: Value[] = [];
  for (let item = nextPart(cursor, part); !isHole(item); item = nextPart(cursor, part)) append(items, item);
  return [part === CollectionPart.Entries, items];
}

/** @inline */
function resultFor(item: Value): Value {
  return isHole(item) ? iteratorResult(undefined, true) : iteratorResult(item, false);
}

defineMethods(MapIteratorPrototype, {
  /** @inline */
  next(this: CollectionIterator): Value {
    if (!('$$mapPart' in this)) throwWrongCollection('Map Iterator', 'next', this);
    return resultFor(nextPart(this, this.$$mapPart));
  },
});
defineTag(MapIteratorPrototype, 'Map Iterator');

defineMethods(SetIteratorPrototype, {
  /** @inline */
  next(this: CollectionIterator): Value {
    if (!('$$setPart' in this)) throwWrongCollection('Set Iterator', 'next', this);
    return resultFor(nextPart(this, this.$$setPart));
  },
});
defineTag(SetIteratorPrototype, 'Set Iterator');
