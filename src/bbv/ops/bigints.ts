/**
 * BigInt operators in hot code, which give virtual results. Each is an attempt, and the library's general code takes over
 * where it fails: outside hot code, and for a cell of more than 64 bits.
 */
import { BigIntOperator, NO_REF, Offset, State, Types, Unit, type Ref } from '../../runtime/view';
import { DoubleOp, IntOp, not, Relation } from '../backend';
import { Value } from '../context';
import { FAILED, Tier } from '../functions';
import { callNative } from './foreign-calls';
import { guardTypes } from './guards';
import type { Generators, OpGenerator, Parts } from './parts';
import {
  applyOperator,
  digitOffset,
  leafOf,
  NARROW_BITS,
  NARROW_DIGITS,
  termOfCell,
  termOfVirtual,
  virtualOf,
  type Term,
} from './virtual-bigints';
import {
  anyBits,
  difference,
  digitAt,
  exponentOf,
  fromDigits,
  fromInt,
  fromMagnitude,
  fromWords,
  MAX_VARIABLE_SHIFT,
  operate,
  signOf,
  smallConstant,
  truncate,
  wordAt,
  wordsFor,
  type Wide,
} from './wide-integers';
import { combine, Word, WORD_BITS, WORD_BYTES, WordEmitter } from './words';

type Needs = Parts<'heap'>;

/** Enough for a product of three, and as many as `State.wideDivision` has room for. */
const MAX_BITS = 224;

/** What an op asks of an operand that is in the heap. */
const enum Demand {
  LowWords,
  Narrow,
  NarrowAndPositive,
}

function wideOfInt(value: Value): Wide {
  if (value.constant) return fromInt(value.low);
  const word = Word.of(value);
  if (value.low < 0) return fromWords([word], signOf(word), WORD_BITS - 1);
  return fromWords([word], Word.int(0), WORD_BITS - Math.clz32(value.high | 1));
}

/** Whether `&` with this operand reads only the low words of the other. */
function isMask({ wide }: Term): boolean {
  return wide.bits <= NARROW_BITS && wide.sign.constant === 0;
}

/** The work of one op. A method gives undefined if the attempt is sure to fail. */
class Attempt {
  readonly emitter: WordEmitter;

  constructor(private readonly parts: Needs) {
    this.emitter = new WordEmitter(parts);
  }

  termOf(value: Value, demand = Demand.Narrow): Term | undefined {
    const { heap, backend } = this.parts;
    if (value.virtual) return termOfVirtual(value.virtual);
    if (value.types === Types.Int32) return leafOf(wideOfInt(value));
    if (value.constant) {
      const cell = value.constant.payload as Ref;
      const length = heap.read(cell, 'digitCount');
      if (length > wordsFor(MAX_BITS)) return undefined;
      const digits = Array.from({ length }, (_, index) => heap.i32[(cell + digitOffset(index)) >>> 2]);
      return leafOf(fromDigits(digits, heap.read(cell, 'negative') !== 0));
    }
    guardTypes(this.parts, value, Types.BigInt, FAILED);
    backend.values.dropTemporaries();
    if (demand !== Demand.LowWords) this.requireAtMost(Word.at(value, Offset.digitCount), NARROW_DIGITS);
    if (demand === Demand.NarrowAndPositive) this.requireAtMost(Word.at(value, Offset.negative, Unit.U8), 0);
    return termOfCell(value, demand === Demand.NarrowAndPositive);
  }

  /** An operand that is not in the heap is taken first, as it may show what `&` needs of the other. */
  termsOf(a: Value, b: Value, isAnd = false): readonly [Term, Term] | undefined {
    const isSwapped = a.virtual === undefined && (b.virtual !== undefined || b.constant !== undefined);
    const first = this.termOf(isSwapped ? b : a);
    if (first === undefined) return undefined;
    if (a === b) return [first, first];
    let demand = Demand.Narrow;
    if (isAnd && isMask(first)) demand = Demand.LowWords;
    else if (isAnd && first.wide.bits > NARROW_BITS + 1) demand = Demand.NarrowAndPositive;
    const second = this.termOf(isSwapped ? a : b, demand);
    return second && (isSwapped ? [second, first] : [first, second]);
  }

  /** The same value, which must have a magnitude of 64 bits at most. */
  narrowed(term: Term): Term | undefined {
    const { digits, negative, magnitudeBits } = term.wide;
    if (magnitudeBits <= NARROW_BITS) return term;
    const low = digits.slice(0, NARROW_DIGITS);
    const excess = anyBits(digits.slice(NARROW_DIGITS));
    this.emitter.emit([...low, negative, excess]);
    return this.requireAtMost(excess, 0) ? leafOf(fromMagnitude(low, negative, NARROW_BITS, true)) : undefined;
  }

  operate(operator: BigIntOperator, x: Term, y: Term): Term | undefined {
    switch (operator) {
      case BigIntOperator.Negate:
        return this.apply(BigIntOperator.Multiply, x, leafOf(fromInt(-1)));
      case BigIntOperator.Not:
        return this.apply(BigIntOperator.Xor, x, leafOf(fromInt(-1)));
      case BigIntOperator.Increment:
        return this.apply(BigIntOperator.Add, x, leafOf(fromInt(1)));
      case BigIntOperator.Decrement:
        return this.apply(BigIntOperator.Subtract, x, leafOf(fromInt(1)));
      case BigIntOperator.Exponentiate:
        return this.exponentiate(x, y);
      case BigIntOperator.ShiftLeft:
      case BigIntOperator.ShiftRight:
        return this.shift(operator, x, y);
      case BigIntOperator.Divide:
      case BigIntOperator.Remainder:
        return exponentOf(y.wide) === undefined ? this.divide(operator, x, y) : applyOperator(operator, x, y);
      default:
        return this.apply(operator, x, y);
    }
  }

  /** Unsigned. False if the word is known to be greater. */
  private requireAtMost(word: Word, limit: number): boolean {
    const { tests, exits, values } = this.parts.backend;
    if (word.constant !== undefined) return word.constant >>> 0 <= limit;
    const [value] = this.emitter.emit([word]);
    const test = limit === 0 ? not(tests.isNonZero(value)) : tests.compare(value, Relation.Below, Value.int(limit + 1));
    exits.guard(test, 'overflowCheck', FAILED);
    values.dropTemporaries();
    return true;
  }

  /** Bounds only grow, so when they have grown too far the operands are tested for being narrow after all. */
  private apply(operator: BigIntOperator, x: Term, y: Term): Term | undefined {
    let result = applyOperator(operator, x, y);
    if (result.wide.magnitudeBits <= MAX_BITS) return result;
    const left = this.narrowed(x);
    const right = left && this.narrowed(y);
    if (left === undefined || right === undefined) return undefined;
    result = applyOperator(operator, left, right);
    return result.wide.magnitudeBits <= MAX_BITS ? result : undefined;
  }

  private shift(operator: BigIntOperator, x: Term, y: Term): Term | undefined {
    const known = smallConstant(y.wide);
    if (known !== undefined) return Math.abs(known) <= MAX_BITS ? this.apply(operator, x, y) : undefined;
    const { words, sign, bits, digits, negative, isMadeAsMagnitude } = y.wide;
    const [count = Word.int(0), ...upper] = isMadeAsMagnitude ? digits : words;
    const excess = anyBits([...upper, isMadeAsMagnitude ? negative : sign]);
    this.emitter.emit([count, excess]);
    if (!this.requireAtMost(excess, 0)) return undefined;
    if (2 ** bits > MAX_VARIABLE_SHIFT && !this.requireAtMost(count, MAX_VARIABLE_SHIFT)) return undefined;
    return this.apply(operator, x, leafOf(fromWords([count], Word.int(0), Math.max(1, Math.min(bits, WORD_BITS)))));
  }

  private exponentiate(x: Term, y: Term): Term | undefined {
    const exponent = smallConstant(y.wide);
    let result: Term | undefined = leafOf(fromInt(1));
    if (exponent !== undefined && exponent < 0) return undefined;
    if (exponentOf(x.wide) === 1) return this.shift(BigIntOperator.ShiftLeft, result, y);
    if (exponent === undefined || exponent * Math.max(1, x.wide.magnitudeBits) > MAX_BITS) return undefined;
    for (let step = 0; step < exponent; step++) result &&= this.apply(BigIntOperator.Multiply, result, x);
    return result;
  }

  /** No op divides more than a word, so the digits go to a helper by way of the machine's state, and so does the sign. */
  private divide(operator: BigIntOperator, { wide: x }: Term, divisor: Term): Term | undefined {
    const { memory, tests, exits, values } = this.parts.backend;
    const y = this.narrowed(divisor)?.wide;
    if (y === undefined) return undefined;
    const [divisorBits] = this.emitter.emit([anyBits(y.digits), ...y.digits]);
    if (divisorBits.constant?.payload === 0) return undefined;
    if (!divisorBits.constant) exits.guard(tests.isNonZero(divisorBits), 'libraryCondition', FAILED);
    const wantsQuotient = operator === BigIntOperator.Divide;
    const negative = wantsQuotient ? combine(IntOp.Xor, x.negative, y.negative) : x.negative;
    const pairs = Math.ceil(x.digits.length / 2);
    const dividend = Array.from({ length: 2 * pairs }, (_, index) => digitAt(x, index));
    const passed = [digitAt(y, 0), digitAt(y, 1), ...dividend, negative];
    const offsetOf = (index: number): number => State.wideDivision + index * WORD_BYTES;
    this.emitter.emit(passed).forEach((value, index) => {
      memory.store(memory.fixedField(NO_REF, offsetOf(index)), Unit.I32, value);
      values.dropTemporaries();
    });
    const isSignKnown = negative.constant !== undefined;
    this.emitter.finish();
    callNative(this.parts, 'divideInState', [Value.int(pairs)]);
    const bits = wantsQuotient ? x.magnitudeBits : Math.min(x.magnitudeBits, y.magnitudeBits);
    const first = wantsQuotient ? NARROW_DIGITS : 0;
    const digits = Array.from({ length: wordsFor(bits) }, (_, index) => Word.at(undefined, offsetOf(first + index)));
    return leafOf(
      fromMagnitude(digits, isSignKnown ? negative : Word.at(undefined, offsetOf(passed.length - 1)), bits, true),
    );
  }
}

/** `fits` says whether the operands may be of the right types. `work` gives a BigInt, an int32 or a double. */
function attempt(
  fits: (a: Types, b: Types) => boolean,
  work: (job: Attempt, parts: Needs, operands: readonly Value[]) => Term | Word | Value | undefined,
): OpGenerator<Needs> {
  return (parts) => {
    const { cursor, switches } = parts;
    if (cursor.frame.root.tier !== Tier.Hot) return cursor.decide(false);
    const operands = cursor.operands();
    const isWanted = fits(operands[0].types, (operands[1] ?? operands[0]).types) && switches.apply('virtual-bigints');
    if (!isWanted) return cursor.decide(false);
    const job = new Attempt(parts);
    const result = work(job, parts, operands);
    if (result === undefined) cursor.decide(false);
    else if (result instanceof Word) cursor.succeed(job.emitter.emit([result])[0]);
    else cursor.succeed(result instanceof Value ? result : virtualOf(parts, job.emitter, result));
    job.emitter.finish();
  };
}

const mayBeBigInt = (types: Types): boolean => (types & Types.BigInt) !== 0;
const mayBeBigInts = (a: Types, b: Types): boolean => mayBeBigInt(a) && mayBeBigInt(b);
const mayCompare = (a: Types, b: Types): boolean =>
  mayBeBigInt(a) ? mayBeBigInt(b) || b === Types.Int32 : a === Types.Int32 && mayBeBigInt(b);
const areInts = (a: Types, b: Types): boolean => (a | b) === Types.Int32;

/** Both halves are exact, so only their sum is rounded. */
function toDouble({ cursor, backend }: Parts, [low, high, unit]: readonly Value[]): Value {
  const { doubles, values } = backend;
  const [upper, scaled, lower, magnitude, result] = [0, 1, 2, 3, 4].map(() => new Value(Types.Float64));
  cursor.context.keeping([low, high, unit], () => {
    doubles.fromUnsigned(upper, high);
    doubles.compute(scaled, DoubleOp.Multiply, upper, Value.double(2 ** WORD_BITS));
    doubles.fromUnsigned(lower, low);
    doubles.compute(magnitude, DoubleOp.Add, scaled, lower);
    if (unit.constant?.payload !== 1) doubles.compute(result, DoubleOp.Multiply, magnitude, values.asDouble(unit));
  });
  return unit.constant?.payload === 1 ? magnitude : result;
}

export const BIGINTS = {
  tryOperateOnBigInts: attempt(mayBeBigInts, (job, { cursor }, [a, b]) => {
    const operator: BigIntOperator = cursor.constantOperand(2);
    const terms = job.termsOf(a, b, operator === BigIntOperator.And);
    return terms && job.operate(operator, terms[0], terms[1]);
  }),

  tryBigIntOrderI32: attempt(mayCompare, (job, _, [a, b]) => {
    const terms = job.termsOf(a, b);
    return terms && operate(BigIntOperator.Subtract, terms[0].wide, terms[1].wide).sign;
  }),

  tryBigIntDifferenceI32: attempt(mayCompare, (job, _, [a, b]) => {
    const terms = job.termsOf(a, b);
    return terms && difference(terms[0].wide, terms[1].wide);
  }),

  tryTruncateBigInt: attempt(mayBeBigInt, (job, _, [value, { constant, types, low: bits }, isSigned]) => {
    if (!constant || types !== Types.Int32 || bits < 0 || bits > MAX_BITS || !isSigned.constant) return undefined;
    const term = job.termOf(value, bits <= NARROW_BITS ? Demand.LowWords : Demand.Narrow);
    return term && leafOf(truncate(term.wide, bits, isSigned.constant.payload !== 0));
  }),

  tryBigIntWordI32: attempt(mayBeBigInt, (job, { cursor }, [value]) => {
    const term = job.termOf(value, Demand.LowWords);
    return term && wordAt(term.wide, cursor.constantOperand(1));
  }),

  tryBigIntToNumber: attempt(mayBeBigInt, (job, parts, [value]) => {
    const term = job.termOf(value);
    const wide = term && job.narrowed(term)?.wide;
    if (wide === undefined || wide.bits < WORD_BITS) return wide && wordAt(wide, 0);
    return toDouble(
      parts,
      job.emitter.emit([digitAt(wide, 0), digitAt(wide, 1), combine(IntOp.Or, wide.sign, Word.int(1))]),
    );
  }),

  tryBigIntOfInt32: attempt(areInts, (_, __, [value]) => leafOf(wideOfInt(value))),

  tryBigIntOfWords: attempt(areInts, (_, __, [low, high, { constant: isSigned }]) => {
    if (isSigned === undefined) return undefined;
    return leafOf(
      truncate(fromWords([Word.of(low), Word.of(high)], Word.int(0), NARROW_BITS), NARROW_BITS, isSigned.payload !== 0),
    );
  }),
} satisfies Generators<Needs>;
