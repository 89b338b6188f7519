/**
 * Suspending and resuming. A coroutine's frame is Values: those of `CoroutineField`, then one entry for each name. Each
 * compiled `suspend` has its own resume code, so the types known there are still known afterwards.
 */
import { NO_REF, Types, Unit } from '../../runtime/view';
import { SAVED_NAMES_START, savedNameOffset } from '../backend';
import { Context, TAG_OFFSET, Value } from '../context';
import { allocateValues } from './allocation';
import { mayBeYoung } from './barriers';
import { returned } from './continuations';
import { widenReturnTypes } from './control';
import type { Generators, Parts } from './parts';
import { materialiseAll } from './virtuals';

type Needs = Parts<'objects' | 'bets'>;

export function afterResuming({ cursor }: Parts): void {
  cursor.skip();
  cursor.arrive(true);
}

/** Saves each value once, unless it is a constant or the frame itself. */
function save(parts: Needs, coroutine: Value, result: Value): void {
  const { cursor, switches } = parts;
  const { memory, frames } = parts.backend;
  const { names } = cursor.context;
  cursor.killOperands();
  const start = memory.field(coroutine, 0);
  names.forEach((value, name) => {
    if (value === undefined || value.constant || value === coroutine || names.indexOf(value) < name) return;
    memory.store(start.plus(savedNameOffset(name)), Unit.Value, value);
  });
  if (switches.apply('generations')) memory.markCards(start, savedNameOffset(cursor.frame.end));
  widenReturnTypes(parts, result.types);
  frames.suspend(start, result);
}

/** Names, in a new context, what was saved from the old one. `suspended` is the frame there. */
function restore({ cursor, backend }: Parts, { names }: Context, suspended: Value, coroutine: Value): void {
  const { context } = cursor;
  const { memory, values } = backend;
  names.forEach((value, name) => {
    if (value === undefined) return;
    const first = names.indexOf(value);
    if (value === suspended || first < name)
      return context.bind(name, value === suspended ? coroutine : context.names[first]);
    const restored = value.copy();
    restored.shape = NO_REF;
    context.bind(name, restored);
    const entry = memory.field(coroutine, savedNameOffset(name));
    memory.load(restored, Unit.Value, entry);
    // No later `suspend` need overwrite the entry, which would then keep its value alive. This makes a double of it.
    if (mayBeYoung(restored)) memory.store(entry.plus(TAG_OFFSET), Unit.I32, Value.int(0));
    values.dropTemporaries();
  });
}

export const COROUTINES = {
  newFrame: (parts) =>
    parts.cursor.define(allocateValues(parts, Value.int(parts.cursor.frame.end + SAVED_NAMES_START))),

  suspend(parts) {
    const { cursor, backend } = parts;
    const before = cursor.context;
    materialiseAll(parts, before.names);
    const [suspended, result] = cursor.operands();
    before.keeping([suspended, result], () => save(parts, suspended, result));
    backend.values.dropTemporaries();

    const coroutine = new Value(Types.Cell);
    const sent = new Value(Types.Any);
    cursor.switchContext(new Context());
    backend.frames.reenter(coroutine, sent);
    cursor.bindResult(sent);
    cursor.context.keeping([coroutine], () => restore(parts, before, suspended, coroutine));
    backend.exits.leave({ kind: 'resumed' });
  },

  resume({ cursor, backend }) {
    const [coroutine, sent] = cursor.operands();
    backend.values.narrow(coroutine, Types.Cell);
    backend.calls.resume(coroutine, sent, returned(cursor));
  },
} satisfies Generators<Needs>;
