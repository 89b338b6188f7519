/** Captured variables, globals, and the library's top-level variables. */
import { VariableAccess, variableIndex } from '../../ir/ops';
import { NO_REF, PropertyFlag, Tag, Types, Unit, type Ref } from '../../runtime/view';
import type { Pointer } from '../backend';
import { ANY_VALUE, countTypes, entryOffset, Origin, Value, variableSubject } from '../context';
import { ifSmall, mayBeYoung, writeBarrier } from './barriers';
import { loadOwnCell, recall, storeOwnCell } from './cells';
import { peek } from './elements';
import { defer, guardTypes } from './guards';
import type { Generators, Parts } from './parts';
import { loadVirtualEntry, storesVirtualEntry } from './virtuals';

type Needs = Parts<'heap' | 'objects' | 'bets' | 'functions'>;

/** The Property that records a captured variable's types. The image has scopes that the library's never saw. */
function recordOf({ cursor, switches }: Parts): Ref {
  if (cursor.frame.fn.isLibrary || !switches.on['captured-types']) return NO_REF;
  return (cursor.payloadOf(1) ?? NO_REF) as Ref;
}

function widen({ heap, objects, bets }: Needs, record: Ref, types: Types): void {
  const recorded = objects.typesOf(record);
  if ((types & ~recorded) === 0) return;
  const union = recorded | types;
  heap.write(record, 'types', countTypes(union & ANY_VALUE) > 2 ? Types.Any : union);
  bets.break(record);
}

/** The library writes some scopes directly, but only in calls of its own. */
function rememberVariable({ cursor, switches }: Parts, index: number, scope: Value, value: Value): void {
  if (switches.on['load-merging']) cursor.context.loads.add(variableSubject(index), scope, value.withoutLiteral());
}

/** The data property of a global that is past its dead zone. */
function findGlobal({ cursor, objects }: Needs): Ref {
  const key = objects.keyOf(cursor.operand(0));
  const property = key === undefined ? NO_REF : objects.lookUpGlobal(key);
  if (property === NO_REF || objects.hasFlag(property, PropertyFlag.Accessor)) return NO_REF;
  return objects.valueOf(property).tag === Tag.Hole ? NO_REF : property;
}

export const VARIABLES = {
  loadVariable(parts, { immediate }) {
    const { cursor, backend, switches, objects } = parts;
    const index = variableIndex(immediate);
    const scope = cursor.operand(0);
    backend.values.narrow(scope, Types.Cell);
    const held = loadVirtualEntry(parts, scope, index);
    if (held !== undefined) return cursor.define(held);
    const seen = peek(parts.heap, scope, index);
    const isFixed = scope.constant !== undefined && (immediate & VariableAccess.AssignedOnce) !== 0;
    if (isFixed && seen !== undefined && seen.tag !== Tag.Hole && switches.apply('constants'))
      return cursor.define(objects.keptConstant(seen));
    const locate = (): Pointer => backend.memory.field(scope, entryOffset(index), variableSubject(index));
    const recalled = recall(parts, { subject: variableSubject(index), holder: scope, locate, seen });
    if (recalled !== undefined && switches.apply('load-merging')) return cursor.define(recalled);
    const record = recordOf(parts);
    let types = record === NO_REF ? Types.None : objects.typesOf(record) & ANY_VALUE;
    if (types === Types.None) types = ANY_VALUE;
    else if (types !== ANY_VALUE && switches.apply('captured-types')) parts.bets.on(record);
    if ((immediate & VariableAccess.Initialised) === 0) types |= Types.Hole;
    const result = Value.from(Origin.Captured, index === 0 ? Types.Cell : types);
    backend.memory.load(result, Unit.Value, locate(), scope);
    rememberVariable(parts, index, scope, result);
    result.predict(seen);
    cursor.define(result);
  },

  storeVariable(parts, { immediate }) {
    const { cursor, backend, objects } = parts;
    const index = variableIndex(immediate);
    const scope = cursor.operand(0);
    const value = cursor.operand(2);
    const record = recordOf(parts);
    if (record !== NO_REF && (value.types & ANY_VALUE & ~objects.typesOf(record)) !== 0) {
      if (countTypes(value.types & ANY_VALUE) === 1) {
        widen(parts, record, value.types & ANY_VALUE);
      } else {
        if (value.seen === undefined) return defer(parts);
        widen(parts, record, 1 << value.seen.tag);
        guardTypes(parts, value, objects.typesOf(record));
      }
    }
    backend.values.narrow(scope, Types.Cell);
    if (storesVirtualEntry(parts, scope, index, value)) return cursor.next();
    const to = backend.memory.field(scope, entryOffset(index), variableSubject(index));
    backend.memory.store(to, Unit.Value, value);
    if (mayBeYoung(value)) writeBarrier(parts, to, ifSmall(scope));
    cursor.context.loads.forget(variableSubject(index));
    rememberVariable(parts, index, scope, value);
    cursor.next();
  },

  loadStatic(parts, { immediate }) {
    parts.cursor.define(loadOwnCell(parts, parts.functions.libraryVariable(immediate), undefined));
  },

  storeStatic(parts, { immediate }) {
    const { cursor, functions } = parts;
    if (storeOwnCell(parts, functions.libraryVariable(immediate), undefined, cursor.operand(0))) cursor.next();
  },

  tryLoadGlobal(parts) {
    const property = findGlobal(parts);
    if (property === NO_REF) return parts.cursor.decide(false);
    const value = loadOwnCell(parts, property, 'typed-globals');
    parts.backend.values.narrow(value, ANY_VALUE);
    parts.cursor.succeed(value);
  },

  storesGlobal(parts) {
    const { cursor, objects } = parts;
    const property = findGlobal(parts);
    if (property === NO_REF || !objects.hasFlag(property, PropertyFlag.Writable)) return cursor.decide(false);
    if (storeOwnCell(parts, property, 'typed-globals', cursor.operand(1))) cursor.decide(true);
  },
} satisfies Generators<Needs>;
