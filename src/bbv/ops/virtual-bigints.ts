/**
 * BigInts that are not allocated. The fields of such a cell spell a formula in prefix order, whose leaves are words in
 * registers, constants, or cells of up to two digits. A result of up to 64 bits is worked out at once. A wider one stays
 * a formula, since its reader often wants only the low words, as in `(a * b + c) & mask`.
 */
import { CELLS, Offset, Unit, type BigIntOperator } from '../../runtime/view';
import { IntOp } from '../backend';
import type { Value, VirtualCell } from '../context';
import type { Parts } from './parts';
import { asConstant, fromMagnitude, fromWords, isNonZero, operate, wordsFor, type Wide } from './wide-integers';
import { combine, newHolder, Word, WORD_BITS, WORD_BYTES, WordEmitter } from './words';

/** Every cell has room for this many digits, which are zero past its last. */
export const NARROW_DIGITS = 2;
export const NARROW_BITS = NARROW_DIGITS * WORD_BITS;
/** A longer formula is worked out, as each reader would repeat it and its leaves hold registers. */
const MAX_FORMULA_LENGTH = 24;

/** What starts a formula, besides an operator. A cell follows the first; bits, a sign and words follow the others. */
const enum Leaf {
  Cell = -1,
  Words = -2,
  Magnitude = -3,
}

export interface Term {
  readonly wide: Wide;
  readonly formula: readonly Word[];
}

export function digitOffset(index: number): number {
  return CELLS.BigIntCell.size + index * WORD_BYTES;
}

/** Of a longer cell, only the low words are right. */
export function termOfCell(cell: Value, isPositive: boolean): Term {
  const digits = [Word.at(cell, digitOffset(0)), Word.at(cell, digitOffset(1))];
  if (isPositive) return leafOf(fromWords(digits, Word.int(0), NARROW_BITS));
  const negative = combine(IntOp.Subtract, Word.int(0), Word.at(cell, Offset.negative, Unit.U8));
  return { wide: fromMagnitude(digits, negative, NARROW_BITS, false), formula: [Word.int(Leaf.Cell), Word.of(cell)] };
}

export function leafOf(value: Wide): Term {
  const wide = asConstant(value) ?? value;
  const rest = wide.isMadeAsMagnitude ? [wide.negative, ...wide.digits] : [wide.sign, ...wide.words];
  const leaf = wide.isMadeAsMagnitude ? Leaf.Magnitude : Leaf.Words;
  return { wide, formula: [Word.int(leaf), Word.int(wide.bits), ...rest] };
}

export function applyOperator(operator: BigIntOperator, x: Term, y: Term): Term {
  const wide = operate(operator, x.wide, y.wide);
  const formula = [Word.int(operator), ...x.formula, ...y.formula];
  const isPutOff = wide.bits > NARROW_BITS && formula.length <= MAX_FORMULA_LENGTH && asConstant(wide) === undefined;
  return isPutOff ? { wide, formula } : leafOf(wide);
}

export function termOfVirtual({ fields }: VirtualCell): Term {
  const formula = fields.map(({ value }) => Word.of(value));
  let position = 0;
  function read(): Wide {
    const first = formula[position++].constant as number;
    if (first >= 0) return operate(first, read(), read());
    if (first === Leaf.Cell) return termOfCell(formula[position++].value as Value, false).wide;
    const bits = formula[position++].constant as number;
    const sign = formula[position++];
    const words = formula.slice(position, (position += wordsFor(bits)));
    return first === Leaf.Words ? fromWords(words, sign, bits) : fromMagnitude(words, sign, bits, true);
  }
  return { wide: read(), formula };
}

export function virtualOf(parts: Parts, emitter: WordEmitter, { formula }: Term): Value {
  const cell = newHolder(parts);
  emitter.emit(formula).forEach((value, index) => parts.cursor.context.setField(cell, index, Unit.I32, value));
  return cell;
}

/** Uses up a formula, and gives the fields of a real cell with its value. */
export function layOutBigInt(parts: Parts, contents: VirtualCell): VirtualCell {
  const { context } = parts.cursor;
  const { digits, sign } = termOfVirtual(contents).wide;
  let count = Word.int(0);
  let upperBits = Word.int(0);
  for (let index = digits.length - 1; index >= 0; index--) {
    upperBits = combine(IntOp.Or, upperBits, digits[index]);
    count = combine(IntOp.Add, count, isNonZero(upperBits));
  }
  const emitter = new WordEmitter(parts);
  const values = emitter.emit([...digits, count, combine(IntOp.And, sign, Word.int(1))]);
  const cell = newHolder(parts, digitOffset(Math.max(NARROW_DIGITS, digits.length + (digits.length & 1))));
  context.setField(cell, Offset.negative, Unit.U8, values.pop() as Value);
  context.setField(cell, Offset.digitCount, Unit.I32, values.pop() as Value);
  values.forEach((value, index) => context.setField(cell, digitOffset(index), Unit.I32, value));
  emitter.finish();
  context.drainFields(contents);
  return cell.virtual as VirtualCell;
}
