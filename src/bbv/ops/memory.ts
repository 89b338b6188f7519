/** Loads and stores of raw units, which those of fields and elements are made from. */
import { Condition, FloatOp, type Address } from '../../asm';
import type { Instruction } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { CELLS } from '../../runtime/layout';
import { Unit } from '../../runtime/op-constants';
import { Types } from '../../runtime/tags';
import { IDLE_XMM, SCRATCH_XMM, xmmOf } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { Value } from '../context/value';
import type { VirtualCell } from '../context/virtual-cell';
import { HOLE } from '../functions/function-table';
import { emitBarrier, ifSmall, mayBeYoung } from './barriers';
import { numberAsDouble } from './doubles';
import type { Generators } from './generator';
import { intOperand, ranged } from './integers';
import { constantOperand } from './type-tests';
import { materialise, setVirtualField, virtualEntry } from './virtuals';

export const SHIFTS = [0, 0, 1, 1, 2, 2, 3, 2, 3];
/** No vector has more entries, and no string more characters. */
export const MAX_COUNT = 1 << 29;
export const DATA = CELLS.Vector.size;
export const ANY_VALUE: Types = Types.Any & ~Types.Hole;

export function emitLoad(
  compiler: Compiler,
  unit: Unit,
  from: Address,
  dying: Value | undefined,
  types = Types.Cell,
): Value {
  const { asm, registers } = compiler;
  if (unit >= Unit.Ref) {
    const result = new Value(unit === Unit.Value ? Types.Any : types);
    registers.loadInto(result, from, dying);
    return result;
  }
  if (unit === Unit.F32 || unit === Unit.F64) return loadFloat(compiler, unit, from);
  const size = unit >= Unit.I16 ? 0x10000 : 0x100;
  const low = unit === Unit.I8 || unit === Unit.I16 ? -size / 2 : 0;
  const result = unit === Unit.I32 ? new Value(Types.Int32) : ranged(compiler, low, low + size - 1);
  const to = registers.assignOver(result, dying);
  if (unit === Unit.I8) asm.movsx8(to, from);
  else if (unit === Unit.U8) asm.movzx8(to, from);
  else if (unit === Unit.I16) asm.movsx16(to, from);
  else if (unit === Unit.U16) asm.movzx16(to, from);
  else asm.mov32(to, from);
  return result;
}

/** A NaN from a buffer could pass for a tagged value, so it is replaced. */
function loadFloat({ asm, code, registers }: Compiler, unit: Unit, from: Address): Value {
  const result = new Value(Types.Float64);
  const to = xmmOf(registers.assign(result));
  const canonical = code.double(NaN);
  if (unit === Unit.F32) asm.singleToDouble(to, IDLE_XMM, from);
  else asm.loadDouble(to, from);
  asm.compareDoubles(to, to);
  const end = code.branch('nanCheck', Condition.Parity, code.outlined.position);
  code.outlined.loadDouble(to, canonical);
  code.outlined.jump(end);
  return result;
}

export function emitStore(compiler: Compiler, unit: Unit, to: Address, value: Value): void {
  const { asm, registers } = compiler;
  if (unit === Unit.Value) return registers.storeBoxed(to, value);
  if (unit === Unit.F64) return asm.storeDouble(to, registers.double(numberAsDouble(compiler, value)));
  if (unit === Unit.F32) {
    const from = registers.double(numberAsDouble(compiler, value));
    asm.floatOp(FloatOp.ToSingle, SCRATCH_XMM, from, from);
    return asm.storeSingle(to, SCRATCH_XMM);
  }
  const bare = value.types === Types.Float64 ? registers.asInt(value) : value;
  if (bare.constant !== undefined && SHIFTS[unit] !== 1) {
    if (SHIFTS[unit] === 0) asm.storeImm8(to, bare.constant.payload);
    else asm.storeImm32(to, bare.constant.payload);
  } else if (SHIFTS[unit] === 0) {
    asm.store8(to, registers.load(bare));
  } else if (SHIFTS[unit] === 1) {
    asm.store16(to, registers.load(bare));
  } else {
    asm.store32(to, registers.load(bare));
  }
}

/** False if the cell is in memory, where the value then is too. */
export function storesVirtualEntry(
  compiler: Compiler,
  vector: Value,
  index: number | undefined,
  value: Value,
): boolean {
  const entry = virtualEntry(compiler, vector, index);
  if (entry === undefined) materialise(compiler, value);
  else setVirtualField(compiler, vector.virtual as VirtualCell, entry, 8, value);
  return entry !== undefined;
}

/** The index of a `load` or `store`, if that is a known entry of Values. */
function entryIndex(compiler: Compiler, instruction: Instruction): number | undefined {
  const isEntry = compiler.payloadOf(instruction, 0) === Unit.Value && compiler.payloadOf(instruction, 2) === DATA;
  return isEntry ? compiler.payloadOf(instruction, 3) : undefined;
}

/** Records what a loaded value is likely to be, unless its types rule that out. */
export function predict(value: Value, seen: Boxed | undefined): void {
  if (seen !== undefined && value.constant === undefined && (value.types & (1 << seen.tag)) !== 0) value.seen = seen;
}

function addressOfUnit(compiler: Compiler, instruction: Instruction, unit: Unit): Address {
  const base = compiler.operand(instruction, 1);
  const offset = constantOperand(compiler, instruction, 2);
  return compiler.registers.element(base, offset, intOperand(compiler, instruction, 3), SHIFTS[unit]);
}

export const MEMORY = {
  load(compiler, instruction) {
    const unit: Unit = constantOperand(compiler, instruction, 0);
    const base = compiler.operand(instruction, 1);
    const entry = base.virtual && virtualEntry(compiler, base, entryIndex(compiler, instruction));
    if (entry !== undefined) return compiler.define(instruction, base.virtual?.find(entry) ?? Value.of(HOLE));
    const from = addressOfUnit(compiler, instruction, unit);
    compiler.define(instruction, emitLoad(compiler, unit, from, compiler.ifDying(instruction, base)));
  },

  store(compiler, instruction) {
    const unit: Unit = constantOperand(compiler, instruction, 0);
    if (compiler.frame.root.isLibrary) compiler.context.loads.clear();
    const base = compiler.operand(instruction, 1);
    const value = compiler.operand(instruction, 4);
    if (storesVirtualEntry(compiler, base, entryIndex(compiler, instruction), value)) return compiler.next(instruction);
    const to = addressOfUnit(compiler, instruction, unit);
    emitStore(compiler, unit, to, value);
    if (unit >= Unit.Ref && mayBeYoung(value)) emitBarrier(compiler, to, ifSmall(base));
    compiler.next(instruction);
  },
} satisfies Generators;
