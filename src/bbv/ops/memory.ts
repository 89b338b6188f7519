/** Loads and stores of raw units, which those of fields are made from. */
import { Types, Unit } from '../../runtime/view';
import { UNIT_SHIFTS, type Pointer } from '../backend';
import { BYTES, ENTRIES, Value, VECTOR_DATA } from '../context';
import { ifSmall, mayBeYoung, writeBarrier } from './barriers';
import { intOperand, numberAsDouble, ranged } from './guards';
import type { Generators, Parts } from './parts';
import { loadVirtualEntry, storesVirtualEntry } from './virtuals';

type Needs = Parts<'objects' | 'bets'>;

/** What is known of a unit that has been loaded. `types` are those of a reference. */
export function valueOfUnit(parts: Parts, unit: Unit, types = Types.Cell): Value {
  if (unit >= Unit.Ref) return new Value(unit === Unit.Value ? Types.Any : types);
  if (unit >= Unit.I32) return new Value(unit === Unit.I32 ? Types.Int32 : Types.Float64);
  const size = unit >= Unit.I16 ? 0x10000 : 0x100;
  const low = unit === Unit.I8 || unit === Unit.I16 ? -size / 2 : 0;
  return ranged(parts, low, low + size - 1);
}

/** Converts a number to what the unit holds. */
export function storeUnit(parts: Parts, to: Pointer, unit: Unit, value: Value): void {
  const { memory, values } = parts.backend;
  if (unit === Unit.F32 || unit === Unit.F64) memory.store(to, unit, numberAsDouble(parts, value));
  else memory.store(to, unit, unit !== Unit.Value && value.types === Types.Float64 ? values.asInt(value) : value);
}

/** The index of a `load` or `store`, if that is a known entry of Values. */
function entryIndex({ cursor }: Parts): number | undefined {
  return cursor.payloadOf(0) === Unit.Value && cursor.payloadOf(2) === VECTOR_DATA ? cursor.payloadOf(3) : undefined;
}

function locateUnit(parts: Parts, base: Value, unit: Unit): Pointer {
  const offset = parts.cursor.constantOperand(2);
  const region = unit < Unit.Ref ? BYTES : ENTRIES;
  return parts.backend.memory.element(base, offset, intOperand(parts, 3), UNIT_SHIFTS[unit], region);
}

function locateForeign(parts: Parts): Pointer {
  const { cursor, backend } = parts;
  return backend.memory.foreign(cursor.operand(1), intOperand(parts, 2), cursor.constantOperand(3));
}

export const MEMORY = {
  loadForeign(parts) {
    const unit: Unit = parts.cursor.constantOperand(0);
    const result = valueOfUnit(parts, unit);
    parts.backend.memory.load(result, unit, locateForeign(parts));
    parts.cursor.define(result);
  },

  storeForeign(parts) {
    const { cursor } = parts;
    storeUnit(parts, locateForeign(parts), cursor.constantOperand(0), cursor.operand(4));
    cursor.next();
  },

  load(parts) {
    const { cursor, backend } = parts;
    const unit: Unit = cursor.constantOperand(0);
    const base = cursor.operand(1);
    const held = base.virtual && loadVirtualEntry(parts, base, entryIndex(parts));
    if (held !== undefined) return cursor.define(held);
    const result = valueOfUnit(parts, unit);
    backend.memory.load(result, unit, locateUnit(parts, base, unit), base);
    cursor.define(result);
  },

  store(parts) {
    const { cursor } = parts;
    const unit: Unit = cursor.constantOperand(0);
    if (cursor.frame.root.isLibrary) cursor.context.loads.clear();
    const base = cursor.operand(1);
    const value = cursor.operand(4);
    if (storesVirtualEntry(parts, base, entryIndex(parts), value)) return cursor.next();
    const to = locateUnit(parts, base, unit);
    storeUnit(parts, to, unit, value);
    if (unit >= Unit.Ref && mayBeYoung(value)) writeBarrier(parts, to, ifSmall(base));
    cursor.next();
  },
} satisfies Generators<Needs>;
