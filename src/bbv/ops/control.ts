/** Jumps, returns and throws. */
import { FunctionFlag } from '../../ir/ir';
import { RETHROW } from '../../ir/ops';
import { Types } from '../../runtime/view';
import { returnTypesOf } from '../bets';
import { countTypes, type Value } from '../context';
import { FAILED } from '../functions';
import { defer, guardTypes } from './guards';
import { returnToCaller } from './inlining';
import type { Generators, Parts } from './parts';
import { materialise } from './virtuals';

type Needs = Parts<'objects' | 'bets'>;

/** Like a property, a function records up to two types, such as object or null. */
function asReturnTypes(types: Types): Types {
  return countTypes(types) <= 2 ? types : Types.Any;
}

/** Covers a `return` that is being compiled, and breaks the bets on the old types. */
export function widenReturnTypes({ cursor, bets }: Needs, types: Types): void {
  const { root } = cursor.frame;
  const returnTypes = asReturnTypes(root.returnTypes | (root.ir.suspends ? Types.Any : types));
  if (returnTypes !== root.returnTypes) bets.break(returnTypesOf(root));
  root.returnTypes = returnTypes;
}

/** Whether a value of unknown type is about to cost every caller its knowledge of the result. */
function wouldSpoilReturnTypes({ cursor, switches: { on } }: Parts, value: Value): boolean {
  const { root } = cursor.frame;
  if (!on['type-guesses'] || !on.continuations || root.isLibrary || root.ir.suspends) return false;
  if (root.returnTypes === Types.Any || (root.template.flags & FunctionFlag.TopLevel) !== 0) return false;
  return value.isBoxed && asReturnTypes(root.returnTypes | value.types) === Types.Any;
}

export const CONTROL = {
  jump: ({ cursor }) => cursor.decide(true),

  return(parts) {
    const { frame } = parts.cursor;
    const value = parts.cursor.operand(0);
    if (frame.parent !== undefined) return returnToCaller(parts, value);
    materialise(parts, value);
    if (wouldSpoilReturnTypes(parts, value)) {
      if (value.seen === undefined) return defer(parts);
      const types = asReturnTypes(frame.root.returnTypes | (1 << value.seen.tag));
      if (types !== Types.Any && (types & value.types) !== 0) guardTypes(parts, value, types);
    }
    widenReturnTypes(parts, value.types);
    parts.backend.frames.return(value);
  },

  hasStackRoom({ cursor, backend }) {
    backend.exits.guard(backend.tests.hasStackRoom(), 'stackCheck', FAILED);
    cursor.decide(true);
  },

  throw({ cursor, backend }, { immediate }) {
    const exception = cursor.operand(0);
    if (immediate !== RETHROW) backend.exits.count('throw');
    if (!cursor.enterHandler(exception)) backend.frames.throw(exception);
  },
} satisfies Generators<Needs>;
