/**
 * An operator whose result has once left the int32s gives a double from its next compilation on. Otherwise the tag
 * would hang on the data, in a branch that the processor cannot predict.
 */
import type { CompiledFunction, InlineFrame } from '../functions';
import type { Generators, Parts } from './parts';

/** The program's function that called the operator. The library's own arithmetic must keep its int32s. */
function callerOfOperator({ cursor, switches }: Parts): CompiledFunction | undefined {
  const caller = cursor.frame.parent?.fn;
  return switches.on['sticky-doubles'] && caller?.isLibrary === false ? caller : undefined;
}

/** The same for an element, which may be read deep in the library: the outermost frame of the operation. */
function operationOf({ cursor, switches }: Parts): InlineFrame | undefined {
  let { frame } = cursor;
  while (frame.parent?.isInlinedLibrary) frame = frame.parent;
  return switches.on['sticky-doubles'] && frame.parent?.fn.isLibrary === false ? frame : undefined;
}

export const WIDENING = {
  hasElementWidened(parts) {
    const frame = operationOf(parts);
    parts.cursor.decide(frame?.parent?.fn.widened?.has(frame.call) === true && parts.switches.apply('sticky-doubles'));
  },

  widenedElement(parts) {
    const frame = operationOf(parts);
    if (frame?.parent !== undefined) (frame.parent.fn.widened ??= new Set()).add(frame.call);
    parts.cursor.define(parts.cursor.operand(0));
  },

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
