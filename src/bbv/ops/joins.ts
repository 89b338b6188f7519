/** The code where a function starts and where paths meet: a jump to the version that was chosen, or its start. */
import { NO_SLOT, Parameter } from '../../ir/ir';
import { Offset, Tag, Types } from '../../runtime/view';
import type { Inputs, MergePoint } from '../functions';
import { guardTypes } from './guards';
import type { Parts } from './parts';
import { materialiseAll } from './virtuals';

type Needs = Parts<'heap' | 'objects' | 'bets' | 'versions'>;

export function enterFunction(parts: Needs, inputs: Inputs | undefined): void {
  const { cursor, backend } = parts;
  backend.frames.enter(inputs);
  parts.hooks.onEntry?.();
  backend.exits.startSegment(cursor.here({ kind: 'functionStart' }), false);
  startFunction(parts);
}

/** While a function has only one closure, that closure and its scope are constants. */
export function startFunction({ cursor, switches, heap, objects, bets }: Needs): void {
  const { fn } = cursor.frame;
  const slot = fn.ir.slots[cursor.block.parameters[Parameter.Callee]];
  const closure = heap.readBoxed(fn.info + Offset.soleClosure);
  if (slot !== NO_SLOT && closure.tag === Tag.Object && switches.apply('constants')) {
    bets.on(fn.info);
    cursor.context.bind(slot, objects.keptConstant(closure));
  }
  cursor.arrive();
}

export function meet(parts: Needs, point: MergePoint): void {
  const { cursor, backend, hooks } = parts;
  backend.values.dropTemporaries();
  materialiseAll(parts, cursor.context.names);
  hooks.beforeMeeting?.();
  const { version, context, isSettled } = parts.versions.choose(point);
  backend.joins.moveInto(context);
  if (version !== undefined) {
    hooks.onJump?.(version);
    return backend.joins.jump(version);
  }
  const { frame, isAtLoopHeader } = cursor;
  cursor.switchContext(context);
  const resumption = cursor.here({ kind: 'versionStart' });
  const address = backend.exits.startSegment(resumption, isAtLoopHeader && !frame.fn.isLibrary);
  point.add({ context: resumption.context, address, isSettled });
  hooks.onVersion?.(point, resumption.context);
  startVersion(parts);
}

/** A loop that finds its function promoted goes on in the new code, since a stub can start anywhere. */
export function startVersion({ cursor, backend, hooks }: Parts): void {
  const { root } = cursor.frame;
  hooks.onVersionCode?.();
  if (!cursor.isAtLoopHeader || !root.hasNextTier) return;
  backend.exits.guard(backend.tests.spendRun(root), 'tierCheck', { kind: 'leaveTier', tier: root.tier });
}

/** It would otherwise learn its values' types one path at a time, and use up its versions on the way. */
export function enterRunningLoop(parts: Parts): void {
  const { cursor, backend, switches } = parts;
  for (const value of cursor.context.names) {
    if (value?.seen === undefined || !value.isBoxed) continue;
    const types = (1 << value.seen.tag) & value.types & (Types.Number | Types.String | Types.Object | Types.Undefined);
    if (types === Types.None || !switches.apply('type-guesses')) continue;
    guardTypes(parts, value, types, { kind: 'blockStart' });
    backend.values.dropTemporaries();
  }
  cursor.arrive();
}
