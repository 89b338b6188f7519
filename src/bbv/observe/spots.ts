/** Names for places in the IR. */
import type { Block } from '../../ir/ir';
import type { InlineFrame, Spot } from '../functions';
import type { Label, SourcePoint } from './records';

/** The instruction that a spot in an inlined operator is part of, or else the spot itself. */
export function sourceSpot(spot: Spot): Spot {
  const { isInlinedLibrary, parent, callBlock, callIndex } = spot.frame;
  return parent && isInlinedLibrary ? sourceSpot({ frame: parent, block: callBlock as Block, index: callIndex }) : spot;
}

export function sourcePointOf(spot: Spot): SourcePoint {
  const { frame, block, index } = sourceSpot(spot);
  return { functionId: frame.fn.id, position: block.instructions[index].position };
}

export function labelIn({ parent, fn }: InlineFrame, text: string): Label {
  return { owner: parent && fn.id, text };
}

/** `b3`, or `b3+2` after its first two instructions. */
export function blockLabel({ frame, block, index }: Spot): Label {
  return labelIn(frame, `b${block.id}${index === 0 ? '' : `+${index}`}`);
}
