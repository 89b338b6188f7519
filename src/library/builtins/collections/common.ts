/** The steps that the keyed collections share: https://tc39.es/ecma262/#sec-keyed-collections */
import { describe, isCallable, requireCallable, throwTypeError, visitIterable } from '../../core';
import type { Dynamic } from '../../core';
import { call, isHole, isNullish, isObject } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { advanceCursor, cursorValue, newCursor } from './cursor';
import type { Table } from './ordered-table';

export function throwWrongCollection(type: string, method: string, receiver: Value): never {
  return throwTypeError(`Method ${type}.prototype.${method} called on incompatible receiver ${describe(receiver)}`);
}

/** @inline */
export function requireNewCollection(newTarget: Value, type: string): void {
  if (newTarget === undefined) throwTypeError(`Constructor ${type} requires 'new'`);
}

/** Passes each item to the collection's `add`, or the two halves of each to its `set`. */
export function fillCollection(collection: Value, adderName: 'add' | 'set', iterable: Value): void {
  if (isNullish(iterable)) return;
  const takesPairs = adderName === 'set';
  const adder = takesPairs ? (collection as Dynamic).set : (collection as Dynamic).add;
  if (!isCallable(adder)) {
    throwTypeError(
      `'${describe(adder)}' returned for property '${adderName}' of object '${describe(collection)}' is not a function`,
    );
  }
  visitIterable(iterable, (item) => {
    if (!takesPairs) call(adder, collection, undefined, item);
    else if (isObject(item)) call(adder, collection, undefined, (item as Dynamic)[0], (item as Dynamic)[1]);
    else throwTypeError(`Iterator value ${describe(item)} is not an entry object`);
  });
}

export function visitEntries(collection: Value, table: Table, callback: Value, thisValue: Value): void {
  requireCallable(callback);
  const cursor = newCursor(table);
  for (let key = advanceCursor(cursor); !isHole(key); key = advanceCursor(cursor)) {
    call(callback, thisValue, undefined, cursorValue(cursor), key, collection);
  }
}
