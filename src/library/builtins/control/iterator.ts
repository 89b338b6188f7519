/** The Iterator constructor, and the methods that consume an iterator: https://tc39.es/ecma262/#sec-iterator-objects */
import {
  append,
  createDataPropertyOrThrow,
  createFromConstructor,
  createObject,
  defineGlobal,
  defineMethods,
  defineValue,
  getMethod,
  hasOwnProperty,
  iteratorClose,
  IteratorPrototype,
  type IteratorRecord,
  iteratorResult,
  iteratorStepValue,
  iteratorSymbol,
  newPrototype,
  ordinaryHasInstance,
  setProperty,
  throwTypeError,
  toStringTagSymbol,
} from '../../core';
import { argumentCount, call, HOLE, isHole, isObject, isString, type Key, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';
import {
  callOrClose,
  closeAndThrow,
  getIteratorDirect,
  getIteratorFlattenable,
  type IteratorCallback,
  openWithCallback,
} from './iterator-records';
import { incompatibleReceiverMessage, requireObjectReceiver } from './receivers';

interface WrappedIterator extends JSObject {
  $$wrappedRecord: IteratorRecord;
}

const WrappedIteratorPrototype = newPrototype(IteratorPrototype);

export function IteratorConstructor(): Value {
  if (new.target === undefined) throwTypeError("Constructor Iterator requires 'new'");
  if (new.target === IteratorConstructor) throwTypeError('Abstract class Iterator not directly constructable');
  return createFromConstructor(new.target, IteratorPrototype, 4);
}

function wrappedRecordOf(receiver: Value, methodName: string): IteratorRecord {
  const record = isObject(receiver) ? (receiver as WrappedIterator).$$wrappedRecord : undefined;
  if (record === undefined) throwTypeError(incompatibleReceiverMessage(methodName, receiver));
  return record;
}

/** The first value for which the predicate gives `wanted`, or the hole. */
function searchIterator(receiver: Value, predicate: IteratorCallback, wanted: boolean, methodName: string): Value {
  const record = openWithCallback(receiver, predicate, methodName);
  for (let index = 0; ; index++) {
    const value = iteratorStepValue(record);
    if (isHole(value)) return value;
    if (!!callOrClose(record, predicate, value, index) === wanted) {
      iteratorClose(record);
      return value;
    }
  }
}

/** SetterThatIgnoresPrototypeProperties: an heir of Iterator.prototype gets a property of its own. */
function assignOnHeir(receiver: Value, key: Key, value: Value): void {
  const object = requireObjectReceiver(receiver, 'A setter of Iterator.prototype');
  if (object === IteratorPrototype) throwTypeError('Cannot assign to a read only property of Iterator.prototype');
  if (hasOwnProperty(object, key)) setProperty(object, key, value, true);
  else createDataPropertyOrThrow(object, key, value);
}

defineValue(IteratorConstructor, 'prototype', IteratorPrototype, 0);
defineGlobal('Iterator', IteratorConstructor);

defineMethods(IteratorConstructor, {
  from(source: Value) {
    if (!isString(source)) requireObjectReceiver(source, 'Iterator.from');
    const record = getIteratorFlattenable(source);
    if (ordinaryHasInstance(IteratorConstructor, record.iterator)) return record.iterator;
    const wrapper = createObject(WrappedIteratorPrototype) as WrappedIterator;
    wrapper.$$wrappedRecord = record;
    return wrapper;
  },
});

defineMethods(WrappedIteratorPrototype, {
  next() {
    const record = wrappedRecordOf(this, 'next');
    return call(record.next, record.iterator, undefined);
  },
  return() {
    const iterator = wrappedRecordOf(this, 'return').iterator;
    const method = getMethod(iterator, 'return');
    return method === undefined ? iteratorResult(undefined, true) : call(method, iterator, undefined);
  },
});

defineMethods(IteratorPrototype, {
  get constructor() {
    return IteratorConstructor;
  },
  set constructor(value: Value) {
    assignOnHeir(this, 'constructor', value);
  },
  reduce(reducer: (accumulator: Value, value: Value, index: number) => Value, initialValue?: Value) {
    const record = openWithCallback(this, reducer, 'Iterator.prototype.reduce');
    let accumulator = argumentCount() > 1 ? initialValue : HOLE;
    for (let index = 0; ; index++) {
      const value = iteratorStepValue(record);
      if (isHole(value)) break;
      try {
        accumulator = isHole(accumulator) ? value : reducer(accumulator, value, index);
      } catch (error) {
        closeAndThrow(record.iterator, error);
      }
    }
    if (isHole(accumulator)) throwTypeError('Reduce of a done iterator with no initial value');
    return accumulator;
  },
  toArray() {
    const record = getIteratorDirect(requireObjectReceiver(this, 'Iterator.prototype.toArray'));
    const values: Value[] = [];
    for (let value = iteratorStepValue(record); !isHole(value); value = iteratorStepValue(record))
      append(values, value);
    return values;
  },
  forEach(callback: IteratorCallback) {
    const record = openWithCallback(this, callback, 'Iterator.prototype.forEach');
    for (let index = 0; ; index++) {
      const value = iteratorStepValue(record);
      if (isHole(value)) return;
      callOrClose(record, callback, value, index);
    }
  },
  some(predicate: IteratorCallback) {
    return !isHole(searchIterator(this, predicate, true, 'Iterator.prototype.some'));
  },
  every(predicate: IteratorCallback) {
    return isHole(searchIterator(this, predicate, false, 'Iterator.prototype.every'));
  },
  find(predicate: IteratorCallback) {
    const value = searchIterator(this, predicate, true, 'Iterator.prototype.find');
    return isHole(value) ? undefined : value;
  },
  /** @inline */
  [iteratorSymbol]() {
    return this;
  },
  get [toStringTagSymbol]() {
    return 'Iterator';
  },
  set [toStringTagSymbol](value: Value) {
    assignOnHeir(this, toStringTagSymbol, value);
  },
});
