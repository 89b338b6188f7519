/** The loop that compiles cold code, and the ways into it. */
import type { Edge } from '../../ir/ir';
import { Types } from '../../runtime/view';
import type { ColdOutcome, Outcome, OutcomeOf } from '../functions';
import { enterColdBlock, takeColdEdge, warmUp, type ColdParts } from './blocks';
import { TEMPLATES, type Template } from './ops';

const HANDLERS: { [Kind in ColdOutcome['kind']]: (parts: ColdParts, outcome: OutcomeOf<Kind>) => void } = {
  coldEdge: (parts, { taken }) => takeColdEdge(parts, taken),
  coldBlockStart: warmUp,
  coldResumed: ({ cursor }) => cursor.skip(),
  coldCaught(parts) {
    const handler = parts.cursor.block.handler as Edge;
    parts.slots.catch(handler);
    enterColdBlock(parts, handler.target);
  },
};

export function isColdOutcome(outcome: Outcome): outcome is ColdOutcome {
  return outcome.kind in HANDLERS;
}

function walkColdly(parts: ColdParts): void {
  const { cursor, hooks } = parts;
  while (cursor.isRunning) {
    const { instruction } = cursor;
    hooks.onInstruction?.();
    (TEMPLATES[instruction.op] as Template)(parts, instruction);
  }
}

/** Cold code has only the generic entry point. */
export function compileColdEntry(parts: ColdParts): void {
  const { fn } = parts.cursor.frame;
  fn.coldTypes = new Array<Types>(fn.ir.slots.length).fill(Types.None);
  parts.slots.enter();
  parts.hooks.onEntry?.();
  enterColdBlock(parts, parts.cursor.block);
  walkColdly(parts);
}

export function resumeColdly(parts: ColdParts, outcome: ColdOutcome): void {
  (HANDLERS[outcome.kind] as (parts: ColdParts, outcome: ColdOutcome) => void)(parts, outcome);
  walkColdly(parts);
}
