/**
 * An operator whose result has once left the int32s gives a double from its next compilation on. Otherwise the tag
 * would hang on the data, in a branch that the processor cannot predict.
 */
import type { Compiler } from '../compiler';
import type { InlineFrame } from '../functions/inline-frame';
import type { Generators } from './generator';

/** The frame of the operator, if the program called it. The library's own arithmetic must keep its int32s. */
function operatorSite({ frame, switches }: Compiler): InlineFrame | undefined {
  return switches['sticky-doubles'] && frame.parent?.fn.isLibrary === false ? frame : undefined;
}

export const WIDENING = {
  hasWidened(compiler, instruction) {
    const frame = operatorSite(compiler);
    if (frame !== undefined) {
      return compiler.decide(frame.parent?.fn.widened?.has(frame.call) === true && compiler.apply('sticky-doubles'));
    }
    const isShared = compiler.switches['sticky-doubles'] && compiler.frame.parent === undefined;
    compiler.decide(!isShared && compiler.payloadOf(instruction, 0) === 1);
  },

  widened(compiler, instruction) {
    const frame = operatorSite(compiler);
    if (frame?.parent !== undefined) (frame.parent.fn.widened ??= new Set()).add(frame.call);
    compiler.define(instruction, compiler.operand(instruction, 0));
  },
} satisfies Generators;
