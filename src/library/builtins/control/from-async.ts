/** Array.fromAsync: https://tc39.es/ecma262/#sec-array.fromasync */
import {
  asyncIteratorSymbol,
  construct,
  createArray,
  createDataPropertyOrThrow,
  defineMethods,
  type Dynamic,
  getMethod,
  isConstructor,
  iteratorFromMethod,
  iteratorSymbol,
  lengthOfArrayLike,
  requireCallable,
  toObject,
  toPropertyKey,
} from '../../core';
import { call, type Value } from '../../intrinsics';
import type { JSArray, JSObject } from '../../layout.generated';
import { ArrayConstructor } from '../arrays';
import { createAsyncFromSyncIterator } from './async-from-sync';
import { requireIteratorResult } from './coroutine';

async function collectAsync(constructor: Value, items: Value, mapper: Value, thisArgument: Value): Promise<Value> {
  if (mapper !== undefined) requireCallable(mapper);
  const asyncMethod = getMethod(items, asyncIteratorSymbol);
  const method = asyncMethod ?? getMethod(items, iteratorSymbol);
  let array: JSObject;
  let index = 0;
  if (method === undefined) {
    const arrayLike = toObject(items);
    const length = lengthOfArrayLike(arrayLike);
    if (isConstructor(constructor)) array = construct(constructor, [length], constructor) as JSObject;
    else array = createArray<JSArray>(length);
    for (; index < length; index++) {
      let value = await (arrayLike as Dynamic)[index];
      if (mapper !== undefined) value = await call(mapper, thisArgument, undefined, value, index);
      createDataPropertyOrThrow(array, toPropertyKey(index), value);
    }
  } else {
    array = (isConstructor(constructor) ? construct(constructor, [], constructor) : []) as JSObject;
    let record = iteratorFromMethod(items, method);
    if (asyncMethod === undefined) record = createAsyncFromSyncIterator(record);
    for (; ; index++) {
      const result = requireIteratorResult(await call(record.next, record.iterator, undefined));
      if (result.done) break;
      let value = result.value;
      try {
        if (mapper !== undefined) value = await call(mapper, thisArgument, undefined, value, index);
        createDataPropertyOrThrow(array, toPropertyKey(index), value);
      } catch (error) {
        try {
          const close = getMethod(record.iterator, 'return');
          if (close !== undefined) await call(close, record.iterator, undefined);
        } catch {
          // The first error wins.
        }
        throw error;
      }
    }
  }
  (array as Dynamic).length = index;
  return array;
}

defineMethods(ArrayConstructor, {
  fromAsync(items: Value, mapper?: Value, thisArgument?: Value) {
    return collectAsync(this, items, mapper, thisArgument);
  },
});
