/** Loads and stores of the layout table's fields. */
import type { Boxed } from '../../runtime';
import { FIELDS, Offset, ShapeFlag, type Field } from '../../runtime/layout';
import { Unit } from '../../runtime/op-constants';
import { NO_REF, Tag, Types, type Ref } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import { fieldSubject } from '../context/remembered-loads';
import { MAX_INT32, UNSHAPED, Value } from '../context/value';
import type { VirtualCell } from '../context/virtual-cell';
import { Tier } from '../functions/compiled-function';
import { cellValue, NO_CELL } from '../functions/function-table';
import { emitBarrier, ifSmall, mayBeYoung } from './barriers';
import type { Generators } from './generator';
import { DATA, emitLoad, emitStore, MAX_COUNT, predict, SHIFTS } from './memory';
import { materialiseAll, setVirtualField } from './virtuals';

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
  const isFoldable = field.mutability === 'fixed' || field.mutability === 'once';
  if (cell.constant === undefined || cell.constant.tag < Tag.String || !isFoldable) return undefined;
  const value = readField(compiler, cell.constant.payload, field);
  return field.mutability === 'fixed' || value.payload !== 0 ? value : undefined;
}

export function readVirtual(cell: VirtualCell, { name, offset, type }: Field): Value {
  if (name === 'kind') return Value.int(cell.kind);
  if (name === 'capacity') return Value.int((cell.bytes - DATA) / 8);
  return cell.find(offset) ?? (type === 'cell' ? Value.of(NO_CELL) : Value.int(0));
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

function storeVirtualField(compiler: Compiler, cell: Value, { name, offset, type }: Field, value: Value): void {
  if (name === 'shape') return storeShape(compiler, cell, value.constant?.payload as Ref);
  if (name === 'info' && value.constant !== undefined) cell.info = value.constant.payload as Ref;
  if (type === 'cell') compiler.registers.narrow(value, Types.Cell);
  const stored = type === 'cell' ? value : compiler.registers.asInt(value);
  setVirtualField(compiler, cell.virtual as VirtualCell, offset, 1 << SHIFTS[UNIT_OF_FIELD[type]], stored);
}

export const FIELD_ACCESSES = {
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
    compiler.registers.narrow(cell, field.holder);
    const from = compiler.registers.field(cell, field.offset);
    const types = field.type === 'string' ? Types.String : Types.Cell;
    const isRemembered =
      compiler.frame.root.tier === Tier.Hot && compiler.switches['load-merging'] && field.mutability === 'steady';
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
    compiler.registers.narrow(cell, field.holder);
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
      if (isReference) emitBarrier(compiler, to, field.holder === Types.Object ? cell : ifSmall(cell));
    }
    compiler.next(instruction);
  },
} satisfies Generators;
