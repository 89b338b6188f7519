/** Bounds checks, and loads and stores of a vector's entries. */
import { Alu, Condition } from '../../asm';
import type { Boxed } from '../../runtime';
import { FIELDS, type Field } from '../../runtime/layout';
import { Unit } from '../../runtime/op-constants';
import { Tag, Types, type Ref } from '../../runtime/tags';
import { tagWord } from '../backend/x64/conventions';
import { Expect, takeEdge, type Compiler } from '../compiler';
import { MAX_INT32, Origin, tagOf, Value } from '../context/value';
import { HOLE } from '../functions/function-table';
import type { Outcome } from '../functions/inline-frame';
import { emitBarrier, ifSmall, mayBeYoung } from './barriers';
import { readVirtual } from './fields';
import type { Generator, Generators } from './generator';
import { intOperand } from './integers';
import { ANY_VALUE, DATA, emitLoad, emitStore, MAX_COUNT, predict, storesVirtualEntry } from './memory';
import { materialise, virtualEntry } from './virtuals';

/** What the stopped guest has in a Values cell at an index that it may use. */
export function peek({ heap }: Compiler, values: Value, index: number | undefined): Boxed | undefined {
  if (values.seen?.tag !== Tag.Cell || index === undefined) return undefined;
  const cell = values.seen.payload;
  return index >>> 0 < heap.read(cell as Ref, 'capacity') ? heap.readBoxed(cell + DATA + 8 * index) : undefined;
}

export const learnBounds: Outcome = (compiler, instruction, taken, limit) => {
  const index = compiler.operand(instruction, 0);
  if (taken && index.constant === undefined && index.types === Types.Int32 && compiler.switches['overflow-removal']) {
    index.low = Math.min(index.high, Math.max(index.low, 0));
    index.high = Math.max(index.low, Math.min(index.high, limit - 1));
  }
  compiler.decide(taken);
};

/** Compares an index with a count that stays in memory. */
function boundsCheck(name: 'capacity' | 'length', limit: number): Generator {
  const field = FIELDS.find((each) => each.name === name) as Field;
  const { offset } = field;
  return (compiler, instruction) => {
    const { asm, heap, registers } = compiler;
    const index = intOperand(compiler, instruction, 0);
    const cell = compiler.operand(instruction, 1);
    if (index.high < 0) return compiler.decide(false);
    const known = cell.virtual && readVirtual(cell.virtual, field).constant?.payload;
    if (known !== undefined && index.constant !== undefined) return compiler.decide(index.low < known);
    materialise(compiler, cell);
    const count = registers.field(cell, offset);
    if (index.constant === undefined) asm.alu32(Alu.Cmp, registers.payload(index), count);
    else asm.aluImm32(Alu.Cmp, count, index.low);
    const wasOutside =
      index.seen !== undefined &&
      cell.seen !== undefined &&
      cell.seen.tag >= Tag.Object &&
      index.seen.payload >>> 0 >= heap.u32[(cell.seen.payload + offset) >>> 2];
    const condition = index.constant === undefined ? Condition.Below : Condition.Above;
    compiler.branch('boundsCheck', condition, wasOutside ? Expect.Neither : Expect.True, learnBounds, limit);
  };
}

export const ELEMENTS = {
  inCapacity: boundsCheck('capacity', MAX_COUNT),
  inLength: boundsCheck('length', MAX_INT32),

  storeTyped(compiler, instruction) {
    const { asm, registers } = compiler;
    const value = compiler.operand(instruction, 2);
    const values = compiler.operand(instruction, 0);
    registers.narrow(value, ANY_VALUE);
    if (storesVirtualEntry(compiler, values, compiler.payloadOf(instruction, 1), value))
      return compiler.next(instruction);
    const to = registers.element(values, DATA, intOperand(compiler, instruction, 1), 3);
    // Elements of one type are read by halves, so they can be written by halves.
    if (
      compiler.operand(instruction, 3).constant?.payload === value.types &&
      !value.isBoxed &&
      value.types !== Types.Float64
    ) {
      emitStore(compiler, Unit.I32, to, value);
      asm.storeImm32(to.plus(4), tagWord(tagOf(value.types)));
    } else {
      registers.storeBoxed(to, value);
    }
    if (mayBeYoung(value)) emitBarrier(compiler, to, ifSmall(values));
    compiler.next(instruction);
  },

  loadFixed(compiler, instruction) {
    const values = compiler.operand(instruction, 0);
    const index = intOperand(compiler, instruction, 1);
    const known = values.constant === undefined ? undefined : peek(compiler, values, index.constant?.payload);
    if (known !== undefined) return compiler.define(instruction, compiler.keptConstant(known));
    compiler.define(
      instruction,
      emitLoad(compiler, Unit.Value, compiler.registers.element(values, DATA, index, 3), undefined),
    );
  },

  tryLoadElement(compiler, instruction) {
    const { asm, registers } = compiler;
    const values = compiler.operand(instruction, 0);
    const index = intOperand(compiler, instruction, 1);
    const declared = compiler.operand(instruction, 2).constant?.payload ?? Types.Any;
    if (declared === Types.None) return compiler.decide(false);
    const entry = virtualEntry(compiler, values, index.constant?.payload);
    const stored = entry === undefined ? undefined : (values.virtual?.find(entry) ?? Value.of(HOLE));
    if (stored?.types === Types.Hole) return compiler.decide(false);
    if (stored !== undefined && (stored.types & Types.Hole) === 0) return compiler.succeed(instruction, stored);
    materialise(compiler, values);
    const isTyped = declared !== Types.Any && compiler.apply('element-kinds');
    const result = Value.from(Origin.Element, isTyped ? declared & ANY_VALUE : ANY_VALUE);
    const from = registers.element(values, DATA, index, 3);
    asm.aluImm32(Alu.Cmp, from.plus(4), tagWord(Tag.Hole));
    compiler.exitIf('holeCheck', Condition.Equal, takeEdge, false);
    registers.loadInto(result, from);
    predict(result, peek(compiler, values, index.seen?.payload));
    compiler.succeed(instruction, result);
  },
} satisfies Generators;
