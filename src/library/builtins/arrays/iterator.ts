/** https://tc39.es/ecma262/#sec-array-iterator-objects */
import {
  arrayIteratorNext,
  ArrayIteratorPrototype,
  ArrayPrototype,
  arrayValues,
  createObject,
  createObjectOfKind,
  defineMethods,
  defineTag,
  defineValue,
  describe,
  type Dynamic,
  isPristine,
  isTypedArray,
  iteratorResult,
  iteratorSymbol,
  lengthOfArrayLike,
  setArrayIterationIntrinsics,
  throwTypeError,
  unscopablesSymbol,
} from '../../core';
import { identical, isObject, type Value } from '../../intrinsics';
import { type JSObject, Kind, PropertyFlag } from '../../layout.generated';
import { validView } from '../binary';
import { arrayReceiver, guessFastArray, type Indexable, isDenseArray } from './access';

export const enum IterationMode {
  Keys,
  Values,
  Entries,
}

export interface ArrayIterator extends JSObject {
  /** Undefined once the iterator is done. */
  $$iterated: Indexable | undefined;
  $$nextIndex: number;
  $$iterationMode: IterationMode;
}

const ITERATOR_SLOT_COUNT = 3;

/** @inline */
export function createArrayIterator(array: JSObject, mode: IterationMode): ArrayIterator {
  const iterator = createObjectOfKind(ArrayIteratorPrototype, Kind.Ordinary, ITERATOR_SLOT_COUNT) as ArrayIterator;
  iterator.$$iterated = array as Indexable;
  iterator.$$nextIndex = 0;
  iterator.$$iterationMode = mode;
  return iterator;
}

/** Whether iterating with this method would run no program's code, and just read the elements in order. */
export function iteratesInPlace(source: Value, method: Value): boolean {
  return (
    identical(method, arrayValues) &&
    isObject(source) &&
    isDenseArray(source) &&
    isPristine(ArrayIteratorPrototype, 'next', arrayIteratorNext)
  );
}

/** @inline */
function iteratedLength(object: Indexable): number {
  if (guessFastArray(object)) return object.$length;
  return isTypedArray(object) ? validView(object, 'values').$viewLength : lengthOfArrayLike(object);
}

function throwNotArrayIterator(receiver: Value): never {
  throwTypeError(`next method called on incompatible receiver ${describe(receiver)}`);
}

defineMethods(ArrayIteratorPrototype, {
  /** @inline */
  next(this: ArrayIterator): Value {
    if (!('$$iterated' in (this as JSObject))) throwNotArrayIterator(this);
    const object = this.$$iterated;
    if (object !== undefined) {
      const index = this.$$nextIndex;
      if (index < iteratedLength(object)) {
        this.$$nextIndex = index + 1;
        const mode = this.$$iterationMode;
        if (mode === IterationMode.Values) return iteratorResult(object[index], false);
        return iteratorResult(mode === IterationMode.Keys ? index : [index, object[index]], false);
      }
      this.$$iterated = undefined;
    }
    return iteratorResult(undefined, true);
  },
});
defineTag(ArrayIteratorPrototype, 'Array Iterator');

defineMethods(ArrayPrototype, {
  /** @inline */
  keys(this: Value): ArrayIterator {
    return createArrayIterator(arrayReceiver(this, 'keys'), IterationMode.Keys);
  },

  /** @inline */
  values(this: Value): ArrayIterator {
    return createArrayIterator(arrayReceiver(this, 'values'), IterationMode.Values);
  },

  /** @inline */
  entries(this: Value): ArrayIterator {
    return createArrayIterator(arrayReceiver(this, 'entries'), IterationMode.Entries);
  },
});

setArrayIterationIntrinsics((ArrayPrototype as Dynamic).values, (ArrayIteratorPrototype as Dynamic).next);
defineValue(ArrayPrototype, iteratorSymbol, arrayValues, PropertyFlag.Writable | PropertyFlag.Configurable);

/** The methods that are younger than the `with` statements whose variables they would hide. */
function createArrayUnscopables(): JSObject {
  const names = [
    'at',
    'copyWithin',
    'entries',
    'fill',
    'find',
    'findIndex',
    'findLast',
    'findLastIndex',
    'flat',
    'flatMap',
    'includes',
    'keys',
    'toReversed',
    'toSorted',
    'toSpliced',
    'values',
  ];
  const unscopables = createObject(null);
  for (let index = 0; index < names.length; index++) defineValue(unscopables, names[index], true, PropertyFlag.Plain);
  return unscopables;
}

defineValue(ArrayPrototype, unscopablesSymbol, createArrayUnscopables(), PropertyFlag.Configurable);
