/** New cells: small ones inline or virtual, and the rest from C. */
import { Kind, MAX_INLINE_ALLOCATION, NO_REF, Types, type Ref } from '../../runtime/view';
import { entryOffset, NO_CELL, UNSHAPED, Value } from '../context';
import { callNative } from './foreign-calls';
import { intOperand } from './guards';
import type { Generators, Parts } from './parts';
import { newCell } from './virtuals';

type Needs = Parts<'objects' | 'bets' | 'functions'>;

export function allocateValues(parts: Parts, capacity: Value): Value {
  const bytes = entryOffset(capacity.low);
  if (capacity.constant && bytes <= MAX_INLINE_ALLOCATION) return newCell(parts, Types.Cell, Kind.Values, bytes);
  return callNative(parts, 'allocateHoles', [capacity]);
}

export const ALLOCATION = {
  allocate(parts) {
    const kind = intOperand(parts, 0);
    const bytes = intOperand(parts, 1);
    const types = parts.cursor.constantOperand(2);
    let cell: Value;
    if (bytes.constant === undefined || bytes.low > MAX_INLINE_ALLOCATION) {
      cell = callNative(parts, 'allocateCell', [kind, bytes], types);
    } else if (kind.constant && kind.low !== Kind.Values) {
      cell = newCell(parts, types, kind.low, bytes.low);
    } else {
      parts.backend.memory.allocateOfKind((cell = new Value(types)), kind, bytes.low);
    }
    if (types === Types.Object) cell.shape = UNSHAPED;
    parts.cursor.define(cell);
  },

  allocateValues: (parts) => parts.cursor.define(allocateValues(parts, intOperand(parts, 0))),

  allocationSite({ cursor, switches, functions }) {
    let { frame } = cursor;
    while (frame.parent?.isInlinedLibrary) frame = frame.parent;
    // Shared code makes the arrays of every caller, so what one of them came to need says nothing of the next.
    const hasSite = frame.isInlinedLibrary && !frame.isShared && switches.on['element-kinds'];
    const caller = hasSite ? frame.parent : undefined;
    cursor.define(Value.of(caller === undefined ? NO_CELL : functions.allocationSite(caller.fn, frame.call)));
  },

  siteTypes({ cursor, switches, objects, bets }) {
    const site = (cursor.payloadOf(0) ?? NO_REF) as Ref;
    if (site !== NO_REF) bets.on(site);
    const learnt = site === NO_REF ? Types.None : objects.typesOf(site);
    cursor.define(Value.int(switches.on['element-kinds'] ? learnt : Types.Any));
  },
} satisfies Generators<Needs>;
