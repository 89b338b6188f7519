/** How cold code goes from block to block, and hands its frame to the versioner. */
import type { Block } from '../../ir/ir';
import type { Backend } from '../backend';
import type { SlotMachine } from '../backend/x64';
import { Tier, type Cursor, type FunctionTable, type Outcome } from '../functions';
import type { Switchboard } from '../tables';
import type { EntryChooser, VersionHooks } from '../versioning';
import { describeFrame } from './frame';

export interface ColdParts {
  readonly cursor: Cursor;
  readonly slots: SlotMachine;
  readonly backend: Pick<Backend, 'values' | 'tests' | 'exits' | 'joins'>;
  readonly switches: Switchboard;
  readonly functions: FunctionTable;
  readonly entries: Pick<EntryChooser, 'plain' | 'choose'>;
  readonly hooks: VersionHooks & { onInstruction?(): void };
}

const BLOCK_START: Outcome = { kind: 'coldBlockStart' };

export function enterColdBlock(parts: ColdParts, block: Block): void {
  const { cursor, backend, hooks } = parts;
  const { frame } = cursor;
  cursor.goTo(block);
  if (frame.fn.tier !== Tier.Cold) return warmUp(parts);
  // A block with one way in needs no version, but those who watch the compiler count it as having one.
  if (!block.isJoin && hooks.onVersion === undefined) return;
  const point = frame.pointAt(cursor.instruction);
  if (!block.isJoin) {
    point.count++;
    return hooks.onVersion?.(point);
  }
  if (point.count > 0) {
    hooks.onJump?.(point.versions[0]);
    return backend.joins.jump(point.versions[0]);
  }
  const resumption = cursor.here(BLOCK_START);
  const address = backend.exits.startSegment(resumption, block.isLoopHeader);
  point.add({ context: resumption.context, address, isSettled: true });
  hooks.onVersion?.(point, resumption.context);
  if (block.isLoopHeader) parts.slots.countIteration(cursor.here(BLOCK_START));
}

/** The second stop lets the versioner see the frame's values. */
export function warmUp({ cursor, backend }: ColdParts): void {
  cursor.switchContext(describeFrame(cursor.frame.fn, cursor.block));
  backend.exits.leave({ kind: 'leaveTier', tier: Tier.Cold });
}

export function takeColdEdge(parts: ColdParts, taken: boolean): void {
  const edge = parts.cursor.block.edges[taken ? 0 : 1];
  if (edge.operands.length > 0) parts.slots.pass(edge, 0);
  enterColdBlock(parts, edge.target);
}
