/**
 * Exact arithmetic on integers of a few words, with no branch. Each result has a bound that is known at compile time,
 * and as many words as that needs. This only builds graphs of words.
 */
import { BigIntOperator } from '../../runtime/view';
import { IntOp } from '../backend';
import { combine, Word, WORD_BITS } from './words';

/** The largest count of a shift that is not constant. */
export const MAX_VARIABLE_SHIFT = 64;

/** One integer in two forms, each least significant word first. The form that it was not made in costs only if it is used. */
export interface Wide {
  /** In two's complement, from -(2 ** bits) up to below 2 ** bits. `sign` is 0 or -1, and stands for all further words. */
  readonly words: readonly Word[];
  readonly sign: Word;
  readonly bits: number;
  /** A magnitude below 2 ** magnitudeBits. `negative` is 0 or -1, and is `sign` unless a zero may have it set. */
  readonly digits: readonly Word[];
  readonly negative: Word;
  readonly magnitudeBits: number;
  readonly isMadeAsMagnitude: boolean;
}

const add = (x: Word, y: Word): Word => combine(IntOp.Add, x, y);
const subtract = (x: Word, y: Word): Word => combine(IntOp.Subtract, x, y);
const and = (x: Word, y: Word): Word => combine(IntOp.And, x, y);
const or = (x: Word, y: Word): Word => combine(IntOp.Or, x, y);
const xor = (x: Word, y: Word): Word => combine(IntOp.Xor, x, y);
const borrow = (x: Word, y: Word): Word => combine(IntOp.Borrow, x, y);
const negate = (x: Word): Word => subtract(Word.int(0), x);

export function signOf(word: Word): Word {
  return combine(IntOp.ShiftRight, word, Word.int(WORD_BITS - 1));
}

export function wordsFor(bits: number): number {
  return Math.ceil(bits / WORD_BITS);
}

function listOf(bits: number, wordAt: (index: number) => Word): Word[] {
  const words: Word[] = [];
  for (let index = 0; index < wordsFor(bits); index++) words.push(wordAt(index));
  return words;
}

export function wordAt({ words, sign }: Wide, index: number): Word {
  return index < 0 ? Word.int(0) : index < words.length ? words[index] : sign;
}

export function digitAt({ digits }: Wide, index: number): Word {
  return index < digits.length ? digits[index] : Word.int(0);
}

/** Zero only if all are. */
export function anyBits(words: readonly Word[]): Word {
  return words.reduce(or, Word.int(0));
}

/** 0 or 1. */
export function isNonZero(word: Word): Word {
  return borrow(Word.int(0), word);
}

function negateIf(mask: Word, bits: number, source: (index: number) => Word): Word[] {
  let carry = negate(mask);
  return listOf(bits, (index) => {
    const word = add(xor(source(index), mask), carry);
    carry = borrow(word, carry);
    return word;
  });
}

export function fromWords(words: readonly Word[], sign: Word, bits: number): Wide {
  const magnitudeBits = sign.constant === 0 ? bits : bits + 1;
  const digits = negateIf(sign, magnitudeBits, (index) => (index < words.length ? words[index] : sign));
  return { words, sign, bits, digits, negative: sign, magnitudeBits, isMadeAsMagnitude: false };
}

export function fromMagnitude(digits: readonly Word[], negative: Word, bits: number, mayBeMinusZero: boolean): Wide {
  const words = negateIf(negative, bits, (index) => digits[index]);
  const sign = mayBeMinusZero ? and(negative, negate(isNonZero(anyBits(digits)))) : negative;
  return { words, sign, bits, digits, negative, magnitudeBits: bits, isMadeAsMagnitude: true };
}

export function fromDigits(magnitude: readonly number[], isNegative: boolean): Wide {
  const count = magnitude.findLastIndex((digit) => digit !== 0) + 1;
  const bits = count === 0 ? 0 : count * WORD_BITS - Math.clz32(magnitude[count - 1]);
  const digits = listOf(bits, (index) => Word.int(magnitude[index]));
  return fromMagnitude(digits, Word.int(isNegative && count > 0 ? -1 : 0), bits, false);
}

export function fromInt(value: number): Wide {
  return fromDigits([Math.abs(value)], value < 0);
}

/** The same constant with its exact bound, or undefined if it is no constant. */
export function asConstant({ digits, negative }: Wide): Wide | undefined {
  if (negative.constant === undefined || digits.some((digit) => digit.constant === undefined)) return undefined;
  return fromDigits(
    digits.map((digit) => digit.constant as number),
    negative.constant !== 0,
  );
}

/** The value of a constant that fits an int32. */
export function smallConstant(x: Wide): number | undefined {
  const constant = asConstant(x);
  return constant !== undefined && constant.bits < WORD_BITS ? wordAt(constant, 0).constant : undefined;
}

/** Of a constant power of two. */
export function exponentOf(x: Wide): number | undefined {
  const constant = asConstant(x);
  if (constant === undefined || constant.bits === 0 || constant.sign.constant !== 0) return undefined;
  return asConstant(truncate(constant, constant.bits - 1, false))?.bits === 0 ? constant.bits - 1 : undefined;
}

function sum(x: Wide, y: Wide, subtracts: boolean): Wide {
  const bits = Math.max(x.bits, y.bits) + 1;
  let carry = Word.int(0);
  const words = listOf(bits + 1, (index) => {
    const left = wordAt(x, index);
    const right = wordAt(y, index);
    const partial = subtracts ? subtract(left, right) : add(left, right);
    const word = subtracts ? subtract(partial, carry) : add(partial, carry);
    carry = subtracts
      ? or(borrow(left, right), borrow(partial, carry))
      : or(borrow(partial, left), borrow(word, partial));
    return word;
  });
  const isPositive = !subtracts && x.sign.constant === 0 && y.sign.constant === 0;
  return fromWords(words.slice(0, wordsFor(bits)), isPositive ? Word.int(0) : signOf(words[words.length - 1]), bits);
}

function product(x: Wide, y: Wide): Wide {
  const bits = x.magnitudeBits + y.magnitudeBits;
  const digits = listOf((x.digits.length + y.digits.length) * WORD_BITS, () => Word.int(0));
  x.digits.forEach((left, row) => {
    let carry = Word.int(0);
    y.digits.forEach((right, column) => {
      const low = combine(IntOp.Multiply, left, right);
      const partial = add(low, carry);
      const word = (digits[row + column] = add(partial, digits[row + column]));
      carry = add(add(combine(IntOp.MultiplyHigh, left, right), borrow(partial, low)), borrow(word, partial));
    });
    digits[row + y.digits.length] = carry;
  });
  return fromMagnitude(digits.slice(0, wordsFor(bits)), xor(x.negative, y.negative), bits, true);
}

function bitwise(op: IntOp, x: Wide, y: Wide): Wide {
  let bits = Math.max(x.bits, y.bits);
  if (op === IntOp.And && x.sign.constant === 0) bits = Math.min(bits, x.bits);
  if (op === IntOp.And && y.sign.constant === 0) bits = Math.min(bits, y.bits);
  const words = listOf(bits, (index) => combine(op, wordAt(x, index), wordAt(y, index)));
  return fromWords(words, combine(op, x.sign, y.sign), bits);
}

/** To the left, or for a negative count to the right. */
function shiftBy(x: Wide, count: number): Wide {
  const bits = Math.max(0, x.bits + count);
  const whole = Math.floor(count / WORD_BITS);
  const rest = count - whole * WORD_BITS;
  const words = listOf(bits, (index) => {
    const upper = combine(IntOp.ShiftLeft, wordAt(x, index - whole), Word.int(rest));
    if (rest === 0) return upper;
    return or(upper, combine(IntOp.ShiftRightUnsigned, wordAt(x, index - whole - 1), Word.int(WORD_BITS - rest)));
  });
  return fromWords(words, x.sign, bits);
}

/** `direction` is 1 for left and -1 for right. It shifts within words first, and then by each whole word that is due. */
function shift(x: Wide, by: Wide, direction: number): Wide {
  const known = smallConstant(by);
  if (known !== undefined) return shiftBy(x, direction * known);
  const count = wordAt(by, 0);
  const most = Math.min(MAX_VARIABLE_SHIFT, 2 ** by.bits - 1);
  const bits = direction > 0 ? x.bits + most : x.bits;
  const along = direction > 0 ? IntOp.ShiftLeft : IntOp.ShiftRightUnsigned;
  const against = direction > 0 ? IntOp.ShiftRightUnsigned : IntOp.ShiftLeft;
  const opposite = xor(count, Word.int(-1));
  const spilt = (word: Word): Word => combine(against, combine(against, word, Word.int(1)), opposite);
  const words = listOf(bits, (index) =>
    or(combine(along, wordAt(x, index), count), spilt(wordAt(x, index - direction))),
  );
  let result = fromWords(words, x.sign, bits);
  for (let reached = WORD_BITS; reached <= most; reached += WORD_BITS) {
    const isDue = negate(borrow(Word.int(reached - 1), count));
    const from = result;
    const moved = from.words.map((word, index) => xor(word, and(isDue, xor(word, wordAt(from, index - direction)))));
    result = fromWords(moved, x.sign, bits);
  }
  return result;
}

/** As `BigInt.asIntN` and `asUintN` do. */
export function truncate(x: Wide, bits: number, isSigned: boolean): Wide {
  const words = listOf(bits, (index) => wordAt(x, index));
  const last = words.length - 1;
  const spare = words.length * WORD_BITS - bits;
  if (last < 0) return fromInt(0);
  if (!isSigned) {
    words[last] = and(words[last], Word.int(-1 >>> spare));
    return fromWords(words, Word.int(0), bits);
  }
  words[last] = combine(IntOp.ShiftRight, combine(IntOp.ShiftLeft, words[last], Word.int(spare)), Word.int(spare));
  return fromWords(words.slice(0, wordsFor(bits - 1)), signOf(words[last]), bits - 1);
}

function divideByPowerOfTwo(x: Wide, exponent: number, wantsQuotient: boolean): Wide {
  const magnitude = fromWords(x.digits, Word.int(0), x.magnitudeBits);
  const { words, bits } = wantsQuotient
    ? shiftBy(magnitude, -exponent)
    : truncate(magnitude, Math.min(exponent, magnitude.bits), false);
  return fromMagnitude(words, x.negative, bits, true);
}

/** Zero only if the two are equal. */
export function difference(x: Wide, y: Wide): Word {
  if (x.isMadeAsMagnitude && y.isMadeAsMagnitude) {
    const digits = listOf(Math.max(x.bits, y.bits), (index) => xor(digitAt(x, index), digitAt(y, index)));
    return anyBits(x.bits === 0 || y.bits === 0 ? digits : [...digits, xor(x.sign, y.sign)]);
  }
  const { words, sign } = bitwise(IntOp.Xor, x, y);
  return or(anyBits(words), sign);
}

/** A binary operator but `**`. A divisor is a constant power of two, and a shift's count is constant or within bounds. */
export function operate(operator: BigIntOperator, x: Wide, y: Wide): Wide {
  switch (operator) {
    case BigIntOperator.Add:
    case BigIntOperator.Subtract:
      return sum(x, y, operator === BigIntOperator.Subtract);
    case BigIntOperator.Multiply:
      return product(x, y);
    case BigIntOperator.And:
      return bitwise(IntOp.And, x, y);
    case BigIntOperator.Or:
      return bitwise(IntOp.Or, x, y);
    case BigIntOperator.Xor:
      return bitwise(IntOp.Xor, x, y);
    case BigIntOperator.ShiftLeft:
    case BigIntOperator.ShiftRight:
      return shift(x, y, operator === BigIntOperator.ShiftLeft ? 1 : -1);
    default:
      return divideByPowerOfTwo(x, exponentOf(y) as number, operator === BigIntOperator.Divide);
  }
}
