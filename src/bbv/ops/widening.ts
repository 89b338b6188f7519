/**
 * An operator whose result has once left the int32s gives a double from its next compilation on. Otherwise the tag
 * would hang on the data, in a branch that the processor cannot predict.
 */
import type { CompiledFunction } from '../functions';
import type { Generators, Parts } from './parts';

/** The program's function that called the operator. The library's own arithmetic must keep its int32s. */
function callerOfOperator({ cursor, switches }: Parts): CompiledFunction | undefined {
  const caller = cursor.frame.parent?.fn;
  return switches.on['sticky-doubles'] && caller?.isLibrary === false ? caller : undefined;
}

export const WIDENING = {
  hasWidened(parts) {
    const { cursor, switches } = parts;
    const caller = callerOfOperator(parts);
    if (caller !== undefined)
      return cursor.decide(caller.widened?.has(cursor.frame.call) === true && switches.apply('sticky-doubles'));
    const isShared = switches.on['sticky-doubles'] && cursor.frame.parent === undefined;
    cursor.decide(!isShared && cursor.payloadOf(0) === 1);
  },

  widened(parts) {
    const { cursor } = parts;
    const caller = callerOfOperator(parts);
    if (caller !== undefined) (caller.widened ??= new Set()).add(cursor.frame.call);
    cursor.define(cursor.operand(0));
  },
} satisfies Generators<Parts>;
