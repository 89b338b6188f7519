/** https://tc39.es/ecma262/#sec-bigint-objects */
import {
  bigintFromWords,
  bigintHighWord,
  bigintLowWord,
  BigIntPrototype,
  bigintToString,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineTag,
  numberToBigInt,
  throwTypeError,
  toBigInt,
  toIndex,
  toPrimitive,
  truncateLongBigInt,
} from '../../core';
import { isBigInt, isNumber, isObject, tryTruncateBigInt } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { numericToLocaleString, toRadix } from './number';
import type { Wrapper } from './number';

/** @inline */
function BigIntConstructor(value: Value): bigint {
  if (new.target !== undefined) throwTypeError('BigInt is not a constructor');
  const primitive = toPrimitive(value, 'number');
  return isNumber(primitive) ? numberToBigInt(primitive) : toBigInt(primitive);
}

function thisBigInt(receiver: Value, method: string): bigint {
  const primitive = isObject(receiver) ? (receiver as unknown as Wrapper).$$primitive : receiver;
  if (isBigInt(primitive)) return primitive;
  return throwTypeError(`BigInt.prototype.${method} requires that 'this' be a BigInt`);
}

function truncateWord(bits: number, word: number, signed: boolean): number {
  const spare = 32 - bits;
  return signed ? (word << spare) >> spare : ((word << spare) >>> spare) | 0;
}

function truncateToBits(bits: number, value: bigint, signed: boolean): bigint {
  const low = bigintLowWord(value);
  if (bits === 64) return bigintFromWords(low, bigintHighWord(value), signed);
  if (bits === 0 || bits > 64) return truncateLongBigInt(bits, value, signed);
  if (bits > 32) return bigintFromWords(low, truncateWord(bits - 32, bigintHighWord(value), signed), signed);
  const word = truncateWord(bits, low, signed);
  return bigintFromWords(word, signed ? word >> 31 : 0, signed);
}

defineConstructor(BigIntConstructor, BigIntPrototype);
defineMethods(BigIntConstructor, {
  /** @inline */
  asUintN(bits: Value, value: Value): bigint {
    return tryTruncateBigInt(value, bits, false) ?? truncateToBits(toIndex(bits), toBigInt(value), false);
  },

  /** @inline */
  asIntN(bits: Value, value: Value): bigint {
    return tryTruncateBigInt(value, bits, true) ?? truncateToBits(toIndex(bits), toBigInt(value), true);
  },
});
defineMethods(BigIntPrototype, {
  toLocaleString(this: Value, locales?: Value, options?: Value): string {
    return numericToLocaleString(thisBigInt(this, 'toLocaleString'), locales, options);
  },

  toString(this: Value, radix?: Value): string {
    return bigintToString(thisBigInt(this, 'toString'), toRadix(radix));
  },

  valueOf(this: Value): bigint {
    return thisBigInt(this, 'valueOf');
  },
});
defineTag(BigIntPrototype, 'BigInt');
defineGlobal('BigInt', BigIntConstructor);
