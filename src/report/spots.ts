/** Names for places in the IR. */
import type { Block, Spot } from '../compiler';
import { functionName } from './names';

/** The instruction that a spot in an inlined operator is part of, or else the spot itself. */
export function sourceSpot(spot: Spot): Spot {
  const { isInlinedLibrary, parent, callBlock, callIndex } = spot.frame;
  return parent && isInlinedLibrary ? sourceSpot({ frame: parent, block: callBlock as Block, index: callIndex }) : spot;
}

/** `b3`; `b3+2` after its first two instructions; `add b3` in an inlined function. */
export function blockName({ frame, block, index }: Spot): string {
  const owner = frame.parent === undefined ? '' : `${functionName(frame.fn.template)} `;
  return `${owner}b${block.id}${index === 0 ? '' : `+${index}`}`;
}
