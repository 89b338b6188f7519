/**
 * Straight arithmetic on 32-bit words, first built as a graph and then emitted. Building folds what it can, and only
 * what the wanted words depend on is emitted. So a number of many words costs no more than the part of it that is used.
 */
import { Kind, NO_REF, Types, Unit } from '../../runtime/view';
import { ARITHMETIC, commutes, IntOp } from '../backend';
import { Value, type VirtualCell } from '../context';
import type { Parts } from './parts';

export const WORD_BITS = 32;
export const WORD_BYTES = 4;

/** In a cell, or without one, in the machine's state. */
interface Address {
  readonly cell: Value | undefined;
  readonly offset: number;
  readonly unit: Unit;
}

export class Word {
  value: Value | undefined = undefined;
  address: Address | undefined = undefined;
  /** While it is being emitted: the reads still to come, and its field in the emitter's holder. */
  reads = 0;
  field = -1;

  constructor(
    readonly op = IntOp.Add,
    readonly operands: readonly Word[] = [],
  ) {}

  /** Something else must keep the value alive. */
  static of(value: Value): Word {
    const word = new Word();
    word.value = value;
    return word;
  }

  static int(payload: number): Word {
    return Word.of(Value.int(payload | 0));
  }

  static at(cell: Value | undefined, offset: number, unit = Unit.I32): Word {
    const word = new Word();
    word.address = { cell, offset, unit };
    return word;
  }

  get constant(): number | undefined {
    return this.value?.constant?.payload;
  }
}

/** Any op but a division. */
export function combine(op: IntOp, x: Word, y: Word): Word {
  const left = x.constant;
  const right = y.constant;
  if (left !== undefined && right !== undefined) return Word.int(ARITHMETIC[op].fold(left, right));
  if (left !== undefined && (commutes(op) || op === IntOp.MultiplyHigh)) return combine(op, y, x);
  const isShift = op === IntOp.ShiftLeft || op === IntOp.ShiftRight || op === IntOp.ShiftRightUnsigned;
  if (isShift && left === 0) return x;
  if (right === 0)
    return isShift || op === IntOp.Add || op === IntOp.Subtract || op === IntOp.Or || op === IntOp.Xor ? x : y;
  if ((right === 1 && op === IntOp.Multiply) || (right === -1 && op === IntOp.And)) return x;
  if ((right === 1 && op === IntOp.MultiplyHigh) || (x === y && (op === IntOp.Borrow || op === IntOp.Xor)))
    return Word.int(0);
  return new Word(op, [x, y]);
}

/** A virtual cell that nothing names. The values in its fields keep their places. */
export function newHolder({ cursor }: Parts, bytes = 0): Value {
  const holder = new Value(Types.BigInt);
  cursor.context.makeVirtual(holder, Kind.BigInt, bytes);
  return holder;
}

/** Emits words for one op. It drops the temporaries. */
export class WordEmitter {
  private holder: Value | undefined = undefined;
  private fieldCount = 0;

  constructor(private readonly parts: Parts) {}

  /** Their values keep their places until `finish`, but not across a call. */
  emit(words: readonly Word[]): Value[] {
    for (const word of words) this.countRead(word);
    return words.map((word) => this.valueOf(word));
  }

  finish(): void {
    if (this.holder !== undefined) this.parts.cursor.context.drainFields(this.holder.virtual as VirtualCell);
  }

  private countRead(word: Word): void {
    if (word.reads++ > 0 || word.value !== undefined) return;
    for (const operand of word.operands) this.countRead(operand);
  }

  private valueOf(word: Word): Value {
    if (word.value !== undefined) return word.value;
    const { ints, memory, values } = this.parts.backend;
    const { address } = word;
    const inputs = word.operands.map((operand) => this.valueOf(operand));
    const result = new Value(Types.Int32);
    // An input may be an operand that dies at this instruction, and yet be read again.
    this.parts.cursor.context.keeping(inputs, () => {
      if (address === undefined) return ints.compute(result, word.op, inputs[0], inputs[1]);
      const { cell, offset, unit } = address;
      memory.load(result, unit, cell === undefined ? memory.fixedField(NO_REF, offset) : memory.field(cell, offset));
    });
    word.field = this.fieldCount++;
    this.hold(word, result);
    word.value = result;
    for (const operand of word.operands) if (--operand.reads === 0 && operand.field >= 0) this.release(operand);
    values.dropTemporaries();
    return result;
  }

  private hold(word: Word, value: Value): void {
    this.parts.cursor.context.setField((this.holder ??= newHolder(this.parts)), word.field, Unit.I32, value);
  }

  private release(word: Word): void {
    this.hold(word, Value.int(0));
    word.value = undefined;
  }
}
