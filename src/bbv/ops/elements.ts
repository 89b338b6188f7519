/** Bounds checks, and loads and stores of a vector's entries. */
import { FIELDS, Tag, Types, Unit, type Boxed, type Field, type Heap, type Ref } from '../../runtime/view';
import { not, type Pointer } from '../backend';
import {
  ANY_VALUE,
  elementRegion,
  entryOffset,
  MAX_COUNT,
  MAX_INT32,
  Origin,
  Value,
  VALUE_SHIFT,
  VECTOR_DATA,
} from '../context';
import { FAILED, type OutcomeOf } from '../functions';
import { ifSmall, mayBeYoung, writeBarrier } from './barriers';
import { locateField, readVirtual } from './fields';
import { intOperand } from './guards';
import type { Generators, OpGenerator, Parts } from './parts';
import { loadVirtualEntry, materialise, storesVirtualEntry } from './virtuals';

type Needs = Parts<'heap' | 'objects' | 'bets'>;

/** What the stopped guest has in a Values cell at an index that it may use. */
export function peek(heap: Heap, values: Value, index: number | undefined): Boxed | undefined {
  if (values.seen?.tag !== Tag.Cell || index === undefined) return undefined;
  const cell = values.seen.payload;
  return index >>> 0 < heap.read(cell as Ref, 'capacity') ? heap.readBoxed(cell + entryOffset(index)) : undefined;
}

export function learnBounds({ cursor, switches }: Parts, { taken, maxCount }: OutcomeOf<'bounds'>): void {
  const index = cursor.operand(0);
  if (taken && index.constant === undefined && index.types === Types.Int32 && switches.on['overflow-removal']) {
    index.low = Math.min(index.high, Math.max(index.low, 0));
    index.high = Math.max(index.low, Math.min(index.high, maxCount - 1));
  }
  cursor.decide(taken);
}

/** Compares an index with a count that stays in memory. */
function boundsCheck(name: 'capacity' | 'length', maxCount: number): OpGenerator<Needs> {
  const field = FIELDS.find((each) => each.name === name) as Field;
  const inside = { kind: 'bounds', taken: true, maxCount } as const;
  const outside = { kind: 'bounds', taken: false, maxCount } as const;
  return (parts) => {
    const { cursor, backend, heap } = parts;
    const index = intOperand(parts, 0);
    const cell = cursor.operand(1);
    if (index.high < 0) return cursor.decide(false);
    const known = cell.virtual && readVirtual(cell.virtual, field).constant?.payload;
    if (known !== undefined && index.constant) return cursor.decide(index.low < known);
    materialise(parts, cell);
    const test = backend.tests.isBelowWord(index, locateField(parts, cell, name));
    const count = cell.seen && cell.seen.tag >= Tag.Object ? heap.read(cell.seen.payload as Ref, name) >>> 0 : Infinity;
    if (index.seen && index.seen.payload >>> 0 >= count)
      return backend.exits.branch(test, 'boundsCheck', inside, outside);
    backend.exits.guard(test, 'boundsCheck', outside);
    learnBounds(parts, inside);
  };
}

function locateEntry({ backend }: Parts, vector: Value, index: Value, types = Types.Any): Pointer {
  return backend.memory.element(vector, VECTOR_DATA, index, VALUE_SHIFT, elementRegion(types));
}

export const ELEMENTS = {
  inCapacity: boundsCheck('capacity', MAX_COUNT),
  inLength: boundsCheck('length', MAX_INT32),

  storeTyped(parts) {
    const { cursor, backend } = parts;
    const value = cursor.operand(2);
    const vector = cursor.operand(0);
    backend.values.narrow(value, ANY_VALUE);
    if (storesVirtualEntry(parts, vector, cursor.payloadOf(1), value)) return cursor.next();
    const to = locateEntry(parts, vector, intOperand(parts, 1), cursor.payloadOf(3));
    // Elements of one type are read by halves, so they can be written by halves.
    const byHalves = cursor.payloadOf(3) === value.types && !value.isBoxed && value.types !== Types.Float64;
    if (byHalves) backend.memory.storeByHalves(to, value, false);
    else backend.memory.store(to, Unit.Value, value);
    if (mayBeYoung(value)) writeBarrier(parts, to, ifSmall(vector));
    cursor.next();
  },

  loadFixed(parts) {
    const { cursor, backend, heap, objects } = parts;
    const vector = cursor.operand(0);
    const index = intOperand(parts, 1);
    const known = vector.constant && peek(heap, vector, index.constant?.payload);
    if (known !== undefined) return cursor.define(objects.keptConstant(known));
    const result = new Value(Types.Any);
    backend.memory.load(result, Unit.Value, locateEntry(parts, vector, index));
    cursor.define(result);
  },

  tryLoadElement(parts) {
    const { cursor, backend, switches, heap } = parts;
    const vector = cursor.operand(0);
    const index = intOperand(parts, 1);
    const declared = cursor.payloadOf(2) ?? Types.Any;
    if (declared === Types.None) return cursor.decide(false);
    const held = loadVirtualEntry(parts, vector, index.constant?.payload);
    if (held?.types === Types.Hole) return cursor.decide(false);
    if (held !== undefined && (held.types & Types.Hole) === 0) return cursor.succeed(held);
    materialise(parts, vector);
    const isTyped = declared !== Types.Any && switches.apply('element-kinds');
    const result = Value.from(Origin.Element, isTyped ? declared & ANY_VALUE : ANY_VALUE);
    const from = locateEntry(parts, vector, index, declared);
    backend.exits.guard(not(backend.tests.holdsTag(from, Tag.Hole)), 'holeCheck', FAILED);
    backend.memory.load(result, Unit.Value, from);
    result.predict(peek(heap, vector, index.seen?.payload));
    cursor.succeed(result);
  },
} satisfies Generators<Needs>;
