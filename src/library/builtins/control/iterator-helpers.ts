/** The lazy iterators that wrap others: https://tc39.es/ecma262/#sec-iterator-helper-objects */
import {
  append,
  createObjectOfKind,
  defineMethods,
  defineTag,
  describe,
  getMethod,
  iteratorClose,
  iteratorFromMethod,
  IteratorPrototype,
  type IteratorRecord,
  iteratorResult,
  iteratorStepValue,
  iteratorSymbol,
  newPrototype,
  throwRangeError,
  throwTypeError,
  toIntegerOrInfinity,
  toNumber,
} from '../../core';
import { HOLE, isHole, isObject, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { GeneratorState } from './coroutine';
import { IteratorConstructor } from './iterator';
import {
  callOrClose,
  closeAndThrow,
  getIteratorDirect,
  getIteratorFlattenable,
  type IteratorCallback,
  openWithCallback,
  skipIteratorValue,
} from './iterator-records';
import { incompatibleReceiverMessage, requireObjectReceiver } from './receivers';

interface Helper {
  state: GeneratorState;
  /** Gives the next value, or the hole at the end. */
  readonly step: (helper: Helper) => Value;
  /** The iterators that `return` closes, `inner` first. */
  source: IteratorRecord | undefined;
  inner: IteratorRecord | undefined;
}

interface HelperObject extends JSObject {
  $$helper: Helper;
}

const MAX_SAFE_LIMIT = 9007199254740991;

const IteratorHelperPrototype = newPrototype(IteratorPrototype);

function createHelper(source: IteratorRecord | undefined, step: Helper['step']): HelperObject {
  const object = createObjectOfKind(IteratorHelperPrototype, Kind.Ordinary, 1) as HelperObject;
  object.$$helper = { state: GeneratorState.Created, step, source, inner: undefined };
  return object;
}

function idleHelperOf(receiver: Value, methodName: string): Helper {
  const helper = isObject(receiver) ? (receiver as HelperObject).$$helper : undefined;
  if (helper === undefined) throwTypeError(incompatibleReceiverMessage(methodName, receiver));
  if (helper.state === GeneratorState.Running) throwTypeError('Generator is already running');
  return helper;
}

function closeHelper(helper: Helper): void {
  const { source, inner } = helper;
  if (inner !== undefined) {
    try {
      iteratorClose(inner);
    } catch (error) {
      closeAndThrow(source!.iterator, error);
    }
  }
  if (source !== undefined) iteratorClose(source);
}

/** The argument of `take` or `drop`. A bad one closes the iterator. */
function toIteratorLimit(iterator: JSObject, limit: Value): number {
  try {
    const number = toNumber(limit);
    if (!(number > -1)) throwRangeError(`${describe(limit)} must be positive`);
    if (number > MAX_SAFE_LIMIT && number !== Infinity) throwRangeError(`${describe(limit)} is not a safe integer`);
    return toIntegerOrInfinity(number);
  } catch (error) {
    closeAndThrow(iterator, error);
  }
}

defineMethods(IteratorHelperPrototype, {
  next() {
    const helper = idleHelperOf(this, 'next');
    if (helper.state === GeneratorState.Finished) return iteratorResult(undefined, true);
    helper.state = GeneratorState.Running;
    let value: Value;
    try {
      value = helper.step(helper);
    } catch (error) {
      helper.state = GeneratorState.Finished;
      throw error;
    }
    helper.state = isHole(value) ? GeneratorState.Finished : GeneratorState.Yielded;
    return isHole(value) ? iteratorResult(undefined, true) : iteratorResult(value, false);
  },
  return() {
    const helper = idleHelperOf(this, 'return');
    if (helper.state !== GeneratorState.Finished) {
      helper.state = helper.state === GeneratorState.Created ? GeneratorState.Finished : GeneratorState.Running;
      try {
        closeHelper(helper);
      } finally {
        helper.state = GeneratorState.Finished;
      }
    }
    return iteratorResult(undefined, true);
  },
});
defineTag(IteratorHelperPrototype, 'Iterator Helper');

defineMethods(IteratorPrototype, {
  map(mapper: IteratorCallback) {
    const source = openWithCallback(this, mapper, 'Iterator.prototype.map');
    let index = 0;
    return createHelper(source, () => {
      const value = iteratorStepValue(source);
      return isHole(value) ? value : callOrClose(source, mapper, value, index++);
    });
  },
  filter(predicate: IteratorCallback) {
    const source = openWithCallback(this, predicate, 'Iterator.prototype.filter');
    let index = 0;
    return createHelper(source, () => {
      for (;;) {
        const value = iteratorStepValue(source);
        if (isHole(value) || callOrClose(source, predicate, value, index++)) return value;
      }
    });
  },
  take(limit: Value) {
    const iterator = requireObjectReceiver(this, 'Iterator.prototype.take');
    let remaining = toIteratorLimit(iterator, limit);
    const source = getIteratorDirect(iterator);
    return createHelper(source, () => {
      if (remaining-- > 0) return iteratorStepValue(source);
      iteratorClose(source);
      return HOLE;
    });
  },
  drop(limit: Value) {
    const iterator = requireObjectReceiver(this, 'Iterator.prototype.drop');
    let remaining = toIteratorLimit(iterator, limit);
    const source = getIteratorDirect(iterator);
    return createHelper(source, () => {
      for (; remaining > 0; remaining--) if (!skipIteratorValue(source)) return HOLE;
      return iteratorStepValue(source);
    });
  },
  flatMap(mapper: IteratorCallback) {
    const source = openWithCallback(this, mapper, 'Iterator.prototype.flatMap');
    let index = 0;
    return createHelper(source, (helper) => {
      for (;;) {
        const outerValue = helper.inner === undefined ? iteratorStepValue(source) : undefined;
        if (isHole(outerValue)) return outerValue;
        try {
          if (helper.inner === undefined) {
            const mapped = requireObjectReceiver(mapper(outerValue, index++), 'Iterator.prototype.flatMap');
            helper.inner = getIteratorFlattenable(mapped);
          }
          const value = iteratorStepValue(helper.inner);
          if (!isHole(value)) return value;
          helper.inner = undefined;
        } catch (error) {
          closeAndThrow(source.iterator, error);
        }
      }
    });
  },
});

defineMethods(IteratorConstructor, {
  concat(...iterables: Value[]) {
    const methods: Value[] = [];
    for (let i = 0; i < iterables.length; i++) {
      const method = getMethod(requireObjectReceiver(iterables[i], 'Iterator.concat'), iteratorSymbol);
      if (method === undefined) throwTypeError(`${describe(iterables[i])} is not iterable`);
      append(methods, method);
    }
    let index = 0;
    return createHelper(undefined, (helper) => {
      for (; index < iterables.length; index++) {
        if (helper.source === undefined) helper.source = iteratorFromMethod(iterables[index], methods[index]);
        const value = iteratorStepValue(helper.source);
        if (!isHole(value)) return value;
        helper.source = undefined;
      }
      return HOLE;
    });
  },
});
