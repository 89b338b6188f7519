/** Loads and stores of raw fields, units and elements. */
import { Alu, Condition, FloatOp } from '../../asm';
import type { Address } from '../../asm';
import type { Instruction } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { CELLS, FIELDS, Offset, ShapeFlag } from '../../runtime/layout';
import type { CellRow, Field, FieldName } from '../../runtime/layout';
import { NO_REF, Tag, Types } from '../../runtime/tags';
import type { Ref } from '../../runtime/tags';
import { Expect, takeEdge } from '../compiler';
import type { Compiler } from '../compiler';
import { IDLE_XMM, SCRATCH_XMM, tagWord, xmmOf } from '../conventions';
import { Counter } from '../counters';
import { fieldSubject } from '../remembered';
import type { Outcome } from '../site';
import { Tier } from '../unit';
import { cellValue, HOLE, NO_CELL } from '../units';
import { MAX_INT32, Origin, tagOf, UNSHAPED, Value } from '../value';
import type { VirtualCell } from '../virtual-cell';
import { emitBarrier, ifSmall, mayBeYoung } from './barriers';
import { numberAsDouble } from './doubles';
import type { Generator, Generators } from './generator';
import { intOperand, ranged } from './integers';
import { constantOperand } from './type-tests';
import { materialise, materialiseAll, setVirtualField, virtualEntry } from './virtuals';

/** The library's `Unit`. */
const enum Unit {
  I8,
  U8,
  I16,
  U16,
  I32,
  F32,
  F64,
  Ref,
  Value,
}

const SHIFTS = [0, 0, 1, 1, 2, 2, 3, 2, 3];
const UNIT_OF_FIELD = {
  u8: Unit.U8,
  u16: Unit.U16,
  i32: Unit.I32,
  index: Unit.I32,
  address: Unit.I32,
  cell: Unit.Ref,
  string: Unit.Ref,
  value: Unit.Value,
};
/** No vector has more entries, and no string more characters. */
const MAX_COUNT = 1 << 29;
/** The fields that loops read again and again, and that only `storeField` or a call can change. */
const STEADY_FIELDS: readonly FieldName[] = ['elements', 'length', 'viewData', 'viewLength'];
const DATA = CELLS.Vector.size;
export const ANY_VALUE: Types = Types.Any & ~Types.Hole;

/** The type that a value must have for a field to be read from it. */
const HOLDER_TYPES = FIELDS.map(({ name }): Types => {
  const [cell] = Object.entries<CellRow>(CELLS).find(([, row]) => name in row.fields) as [string, CellRow];
  if (cell.startsWith('JS')) return Types.Object;
  if (cell === 'StringCell' || cell === 'Rope') return Types.String;
  return ['Shape', 'Property', 'Accessor', 'FunctionInfo', 'Vector'].includes(cell) ? Types.Cell : Types.Any;
});

function emitLoad(compiler: Compiler, unit: Unit, from: Address, dying: Value | undefined, types = Types.Cell): Value {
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
  const end = asm.branch(Condition.Parity, code.outlined.position);
  code.outlined.loadDouble(to, canonical);
  code.outlined.jump(end);
  return result;
}

function emitStore(compiler: Compiler, unit: Unit, to: Address, value: Value): void {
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

function readField({ heap }: Compiler, cell: number, field: Field): Boxed {
  if (field.type === 'value') return heap.readBoxed(cell + field.offset);
  const payload = heap.read(cell as Ref, field.name);
  if (field.type === 'cell' || field.type === 'string')
    return { tag: field.type === 'cell' ? Tag.Cell : Tag.String, payload };
  return { tag: Tag.Int32, payload: payload | 0 };
}

/** A field's value, if what is known of its cell decides it. */
function foldField(compiler: Compiler, cell: Value, field: Field): Boxed | undefined {
  const shape = cell.knownShape;
  if (shape !== NO_REF && field.name === 'shape') return cellValue(shape);
  if (shape !== NO_REF && field.name === 'kind')
    return { tag: Tag.Int32, payload: compiler.heap.read(shape, 'objectKind') };
  if (cell.info !== NO_REF && field.name === 'info') return cellValue(cell.info);
  if (cell.constant === undefined || cell.constant.tag < Tag.String || field.mutability === 'mutable') return undefined;
  const value = readField(compiler, cell.constant.payload, field);
  return field.mutability === 'fixed' || value.payload !== 0 ? value : undefined;
}

function readVirtual(cell: VirtualCell, { name, offset, type }: Field): Value {
  if (name === 'kind') return Value.int(cell.kind);
  if (name === 'capacity') return Value.int((cell.bytes - DATA) / 8);
  return cell.find(offset) ?? (type === 'cell' ? Value.of(NO_CELL) : Value.int(0));
}

/** False if the cell is in memory, where the value then is too. */
function storesVirtualEntry(compiler: Compiler, vector: Value, index: number | undefined, value: Value): boolean {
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

function isCount(compiler: Compiler, cell: Value, { name }: Field): boolean {
  if (name !== 'length') return name === 'capacity' || name === 'stringLength';
  return cell.knownShape !== NO_REF && (compiler.objects.shapeFlags(cell.shape) & ShapeFlag.FastArray) !== 0;
}

function limitCount(compiler: Compiler, count: Value, cell: Value, field: Field): void {
  if (count.constant !== undefined || !compiler.switches['overflow-removal']) return;
  if (field.name !== 'viewLength' && !isCount(compiler, cell, field)) return;
  count.low = Math.max(count.low, 0);
  count.high = Math.max(count.low, Math.min(count.high, field.name === 'viewLength' ? MAX_INT32 : MAX_COUNT));
}

/** Only fields that every such cell has are peeked at: a likely value need not be of the kind that was tested for. */
function predictField(compiler: Compiler, result: Value, { seen }: Value, field: Field): void {
  if (seen?.tag !== Tag.Object) return;
  const isScope = field.name === 'scope' && compiler.objects.infoOf(seen.payload as Ref) !== NO_REF;
  if (isScope || field.name === 'elements' || field.name === 'length')
    predict(result, readField(compiler, seen.payload, field));
}

/** What the stopped guest has in a Values cell at an index that it may use. */
export function peek({ heap }: Compiler, values: Value, index: number | undefined): Boxed | undefined {
  if (values.seen?.tag !== Tag.Cell || index === undefined) return undefined;
  const cell = values.seen.payload;
  return index >>> 0 < heap.read(cell as Ref, 'capacity') ? heap.readBoxed(cell + DATA + 8 * index) : undefined;
}

/** Records what a loaded value is likely to be, unless its types rule that out. */
export function predict(value: Value, seen: Boxed | undefined): void {
  if (seen !== undefined && value.constant === undefined && (value.types & (1 << seen.tag)) !== 0) value.seen = seen;
}

/** Gives an object a shape. */
export function storeShape(compiler: Compiler, object: Value, shape: Ref): void {
  const { asm, context, registers } = compiler;
  const last = compiler.lastShapeStore;
  if (object.virtual !== undefined) return void (object.shape = shape);
  if (object.shape !== UNSHAPED) context.forgetShapes(object.shape === NO_REF ? undefined : object.shape);
  if (last?.object === object) {
    asm.patchWord(last.end - 4, shape);
  } else {
    asm.storeImm32(registers.field(object, Offset.shape), shape);
    compiler.lastShapeStore = { object, end: asm.position };
  }
  object.shape = shape;
}

function addressOfUnit(compiler: Compiler, instruction: Instruction, unit: Unit): Address {
  const base = compiler.operand(instruction, 1);
  const offset = constantOperand(compiler, instruction, 2);
  return compiler.registers.element(base, offset, intOperand(compiler, instruction, 3), SHIFTS[unit]);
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
    compiler.count(Counter.BoundsChecks);
    if (index.constant === undefined) asm.alu32(Alu.Cmp, registers.payload(index), count);
    else asm.aluImm32(Alu.Cmp, count, index.low);
    const wasOutside =
      index.seen !== undefined &&
      cell.seen !== undefined &&
      cell.seen.tag >= Tag.Object &&
      index.seen.payload >>> 0 >= heap.u32[(cell.seen.payload + offset) >>> 2];
    const condition = index.constant === undefined ? Condition.Below : Condition.Above;
    compiler.branch(instruction, condition, wasOutside ? Expect.Neither : Expect.True, learnBounds, limit);
  };
}

function storeVirtualField(compiler: Compiler, cell: Value, { name, offset, type }: Field, value: Value): void {
  if (name === 'shape') return storeShape(compiler, cell, value.constant?.payload as Ref);
  if (name === 'info' && value.constant !== undefined) cell.info = value.constant.payload as Ref;
  if (type === 'cell') compiler.registers.narrow(value, Types.Cell);
  const stored = type === 'cell' ? value : compiler.registers.asInt(value);
  setVirtualField(compiler, cell.virtual as VirtualCell, offset, 1 << SHIFTS[UNIT_OF_FIELD[type]], stored);
}

export const MEMORY = {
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

  loadField(compiler, instruction) {
    const field = FIELDS[instruction.immediate];
    const cell = compiler.operand(instruction, 0);
    const folded = foldField(compiler, cell, field);
    if (folded !== undefined) return compiler.define(instruction, compiler.keptConstant(folded));
    if (cell.virtual !== undefined) return compiler.define(instruction, readVirtual(cell.virtual, field));
    const subject = fieldSubject(instruction.immediate);
    const recalled = compiler.context.loads.find(subject, cell);
    if (recalled?.hasHome && compiler.apply('load-merging')) {
      if (recalled.seen === undefined) predictField(compiler, recalled, cell, field);
      if (recalled.types === Types.Int32) limitCount(compiler, recalled, cell, field);
      return compiler.define(instruction, recalled);
    }
    const holder = HOLDER_TYPES[instruction.immediate];
    compiler.registers.narrow(cell, holder);
    const from = compiler.registers.field(cell, field.offset);
    const types = field.type === 'string' ? Types.String : Types.Cell;
    const isRemembered =
      compiler.site.root.tier === Tier.Hot && compiler.switches['load-merging'] && STEADY_FIELDS.includes(field.name);
    let result = isRemembered && recalled?.isBoxed === false ? recalled : undefined;
    const dying = compiler.ifDying(instruction, cell);
    if (result !== undefined) compiler.registers.loadInto(result, from, dying);
    else result = emitLoad(compiler, UNIT_OF_FIELD[field.type], from, dying, types);
    if (isRemembered && result !== recalled) compiler.context.loads.add(subject, cell, result);
    if (field.name === 'shape') compiler.lastShapeStore = undefined;
    limitCount(compiler, result, cell, field);
    predictField(compiler, result, cell, field);
    compiler.define(instruction, result);
  },

  storeField(compiler, instruction) {
    const field = FIELDS[instruction.immediate];
    const cell = compiler.operand(instruction, 0);
    const value = compiler.operand(instruction, 1);
    compiler.registers.narrow(cell, HOLDER_TYPES[instruction.immediate]);
    if (cell.virtual !== undefined && (field.name !== 'shape' || value.constant !== undefined)) {
      storeVirtualField(compiler, cell, field, value);
      return compiler.next(instruction);
    }
    materialiseAll(compiler, [cell, value]);
    compiler.context.loads.forget(fieldSubject(instruction.immediate));
    if (field.name === 'value') compiler.context.loads.clear();
    // The fields of a new object are read back while it is filled in.
    if (compiler.switches['load-merging'] && (field.name === 'elements' || field.name === 'scope')) {
      compiler.context.loads.add(fieldSubject(instruction.immediate), cell, compiler.withoutLiteral(value));
    }
    if (field.name === 'shape' && value.constant !== undefined) {
      storeShape(compiler, cell, value.constant.payload as Ref);
    } else {
      if (field.name === 'shape') {
        if (cell.shape !== UNSHAPED) compiler.context.forgetShapes();
        cell.shape = NO_REF;
        compiler.lastShapeStore = undefined;
      }
      if (field.name === 'info' && value.constant !== undefined) cell.info = value.constant.payload as Ref;
      const to = compiler.registers.field(cell, field.offset);
      emitStore(compiler, UNIT_OF_FIELD[field.type], to, value);
      const isReference = field.type === 'index' || (UNIT_OF_FIELD[field.type] >= Unit.Ref && mayBeYoung(value));
      if (isReference)
        emitBarrier(compiler, to, HOLDER_TYPES[instruction.immediate] === Types.Object ? cell : ifSmall(cell));
    }
    compiler.next(instruction);
  },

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
    if (compiler.site.root.isLibrary) compiler.context.loads.clear();
    const base = compiler.operand(instruction, 1);
    const value = compiler.operand(instruction, 4);
    if (storesVirtualEntry(compiler, base, entryIndex(compiler, instruction), value)) return compiler.next(instruction);
    const to = addressOfUnit(compiler, instruction, unit);
    emitStore(compiler, unit, to, value);
    if (unit >= Unit.Ref && mayBeYoung(value)) emitBarrier(compiler, to, ifSmall(base));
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
    compiler.count(Counter.BoundsChecks);
    asm.aluImm32(Alu.Cmp, from.plus(4), tagWord(Tag.Hole));
    compiler.exitIf(Condition.Equal, takeEdge, false);
    registers.loadInto(result, from);
    predict(result, peek(compiler, values, index.seen?.payload));
    compiler.succeed(instruction, result);
  },
} satisfies Generators;
