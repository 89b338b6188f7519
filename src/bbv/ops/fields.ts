/** Loads and stores of the layout table's fields. */
import {
  FIELDS,
  NO_REF,
  Offset,
  ShapeFlag,
  Tag,
  Types,
  Unit,
  type Boxed,
  type Field,
  type FieldName,
  type FieldType,
  type Heap,
  type Ref,
} from '../../runtime/view';
import type { Pointer } from '../backend';
import {
  cellValue,
  FIELD_REGIONS,
  fieldSubject,
  MAX_COUNT,
  MAX_INT32,
  NO_CELL,
  UNSHAPED,
  Value,
  VALUE_SIZE,
  VECTOR_DATA,
  type VirtualCell,
} from '../context';
import { Tier } from '../functions';
import { ifSmall, mayBeYoung, writeBarrier } from './barriers';
import { storeUnit, valueOfUnit } from './memory';
import type { Generators, Parts } from './parts';
import { materialiseAll } from './virtuals';

type Needs = Parts<'heap' | 'objects' | 'bets'>;

const UNIT_OF_FIELD: Record<FieldType, Unit> = {
  u8: Unit.U8,
  u16: Unit.U16,
  i32: Unit.I32,
  index: Unit.I32,
  address: Unit.I32,
  cell: Unit.Ref,
  string: Unit.Ref,
  value: Unit.Value,
};

function readField(heap: Heap, cell: number, field: Field): Boxed {
  if (field.type === 'value') return heap.readBoxed(cell + field.offset);
  const payload = heap.read(cell as Ref, field.name);
  if (field.type === 'cell' || field.type === 'string')
    return { tag: field.type === 'cell' ? Tag.Cell : Tag.String, payload };
  return { tag: Tag.Int32, payload: payload | 0 };
}

/** A field's value, if what is known of its cell decides it. */
function foldField(heap: Heap, cell: Value, field: Field): Boxed | undefined {
  const shape = cell.knownShape;
  if (shape !== NO_REF && field.name === 'shape') return cellValue(shape);
  if (shape !== NO_REF && field.name === 'kind') return { tag: Tag.Int32, payload: heap.read(shape, 'objectKind') };
  if (cell.info !== NO_REF && field.name === 'info') return cellValue(cell.info);
  const isFoldable = field.mutability === 'fixed' || field.mutability === 'once';
  if (cell.constant === undefined || cell.constant.tag < Tag.String || !isFoldable) return undefined;
  const value = readField(heap, cell.constant.payload, field);
  return field.mutability === 'fixed' || value.payload !== 0 ? value : undefined;
}

export function locateField({ backend }: Parts, cell: Value, name: FieldName): Pointer {
  return backend.memory.field(cell, Offset[name], FIELD_REGIONS[name]);
}

export function readVirtual(cell: VirtualCell, { name, offset, type }: Field): Value {
  if (name === 'kind') return Value.int(cell.kind);
  if (name === 'capacity') return Value.int((cell.bytes - VECTOR_DATA) / VALUE_SIZE);
  return cell.find(offset) ?? (type === 'cell' ? Value.of(NO_CELL) : Value.int(0));
}

function isCount({ objects }: Needs, cell: Value, { name }: Field): boolean {
  if (name !== 'length') return name === 'capacity' || name === 'stringLength';
  return cell.knownShape !== NO_REF && (objects.shapeFlags(cell.shape) & ShapeFlag.FastArray) !== 0;
}

function limitCount(parts: Needs, count: Value, cell: Value, field: Field): void {
  if (count.constant || !parts.switches.on['overflow-removal']) return;
  if (field.name !== 'viewLength' && !isCount(parts, cell, field)) return;
  count.low = Math.max(count.low, 0);
  count.high = Math.max(count.low, Math.min(count.high, field.name === 'viewLength' ? MAX_INT32 : MAX_COUNT));
}

/** Only fields that every such cell has are peeked at: a likely value need not be of the kind that was tested for. */
function predictField({ heap, objects }: Needs, result: Value, { seen }: Value, field: Field): void {
  if (seen?.tag !== Tag.Object) return;
  const isScope = field.name === 'scope' && objects.infoOf(seen.payload as Ref) !== NO_REF;
  if (isScope || field.name === 'elements' || field.name === 'length')
    result.predict(readField(heap, seen.payload, field));
}

/** Any other value that has the object's old shape may be the same object. */
export function storeShape({ cursor, backend }: Parts, object: Value, shape: Ref): void {
  if (object.virtual === undefined) {
    if (object.shape !== UNSHAPED) cursor.context.forgetShapes(object.shape);
    backend.memory.storeShape(object, shape);
  }
  object.shape = shape;
}

export const FIELD_ACCESSES = {
  loadField(parts, { immediate }) {
    const { cursor, backend, switches } = parts;
    const { loads } = cursor.context;
    const field = FIELDS[immediate];
    const cell = cursor.operand(0);
    const folded = foldField(parts.heap, cell, field);
    if (folded !== undefined) return cursor.define(parts.objects.keptConstant(folded));
    if (cell.types === Types.BigInt) materialiseAll(parts, [cell]);
    if (cell.virtual) return cursor.define(readVirtual(cell.virtual, field));
    const recalled = loads.find(fieldSubject(immediate), cell);
    if (recalled?.hasHome && switches.apply('load-merging')) {
      if (recalled.seen === undefined) predictField(parts, recalled, cell, field);
      if (recalled.types === Types.Int32) limitCount(parts, recalled, cell, field);
      return cursor.define(recalled);
    }
    backend.values.narrow(cell, field.holder);
    const unit = UNIT_OF_FIELD[field.type];
    const isRemembered =
      field.mutability === 'steady' && cursor.frame.root.tier === Tier.Hot && switches.on['load-merging'];
    const types = field.type === 'string' ? Types.String : Types.Cell;
    const result = isRemembered && recalled?.isBoxed === false ? recalled : valueOfUnit(parts, unit, types);
    backend.memory.load(result, unit, locateField(parts, cell, field.name), cell);
    if (isRemembered && result !== recalled) loads.add(fieldSubject(immediate), cell, result);
    limitCount(parts, result, cell, field);
    predictField(parts, result, cell, field);
    cursor.define(result);
  },

  storeField(parts, { immediate }) {
    const { cursor, backend } = parts;
    const { context } = cursor;
    const { name, offset, type, holder } = FIELDS[immediate];
    const unit = UNIT_OF_FIELD[type];
    const cell = cursor.operand(0);
    const value = cursor.operand(1);
    backend.values.narrow(cell, holder);
    if (name === 'info' && value.constant) cell.info = value.constant.payload as Ref;
    if (name === 'shape' && value.constant) {
      storeShape(parts, cell, value.constant.payload as Ref);
      return cursor.next();
    }
    if (cell.virtual && name !== 'shape') {
      if (type === 'cell') backend.values.narrow(value, Types.Cell);
      context.setField(cell, offset, unit, type === 'cell' ? value : backend.values.asInt(value));
      return cursor.next();
    }
    materialiseAll(parts, [cell, value]);
    context.loads.forget(fieldSubject(immediate));
    if (name === 'value') context.loads.clear();
    // The fields of a new object are read back while it is filled in.
    if (parts.switches.on['load-merging'] && (name === 'elements' || name === 'scope'))
      context.loads.add(fieldSubject(immediate), cell, value.withoutLiteral());
    if (name === 'shape') {
      if (cell.shape !== UNSHAPED) context.forgetShapes();
      cell.shape = NO_REF;
    }
    const to = locateField(parts, cell, name);
    storeUnit(parts, to, unit, value);
    if (type === 'index' || (unit >= Unit.Ref && mayBeYoung(value)))
      writeBarrier(parts, to, holder === Types.Object ? cell : ifSmall(cell));
    cursor.next();
  },
} satisfies Generators<Needs>;
