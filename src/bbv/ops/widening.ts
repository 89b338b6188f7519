/**
 * An operator whose result has once left the int32s gives a double from its next compilation on. Otherwise the tag
 * would hang on the data, in a branch that the processor cannot predict.
 */
import type { Compiler } from '../compiler';
import type { Site } from '../site';
import type { Generators } from './generator';

/** The frame of the operator, if the program called it. The library's own arithmetic must keep its int32s. */
function operatorSite({ site, switches }: Compiler): Site | undefined {
  return switches['sticky-doubles'] && site.parent?.unit.isLibrary === false ? site : undefined;
}

export const WIDENING = {
  hasWidened(compiler, instruction) {
    const site = operatorSite(compiler);
    if (site !== undefined) {
      return compiler.decide(site.parent?.unit.widened?.has(site.call) === true && compiler.apply('sticky-doubles'));
    }
    const isShared = compiler.switches['sticky-doubles'] && compiler.site.parent === undefined;
    compiler.decide(!isShared && compiler.payloadOf(instruction, 0) === 1);
  },

  widened(compiler, instruction) {
    const site = operatorSite(compiler);
    if (site?.parent !== undefined) (site.parent.unit.widened ??= new Set()).add(site.call);
    compiler.define(instruction, compiler.operand(instruction, 0));
  },
} satisfies Generators;
