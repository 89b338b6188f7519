/** Names for places in the IR. */
import type { Spot } from '../bbv';
import type { Block } from '../ir/ir';
import { functionName } from './names';

/** The instruction that a spot in an inlined operator is part of, or else the spot itself. */
export function sourceSpot(spot: Spot): Spot {
  const { isInlinedLibrary, parent, callBlock, callIndex } = spot.site;
  return parent && isInlinedLibrary ? sourceSpot({ site: parent, block: callBlock as Block, index: callIndex }) : spot;
}

/** `b3`; `b3+2` after its first two instructions; `add b3` in an inlined function. */
export function blockName({ site, block, index }: Spot): string {
  const owner = site.parent === undefined ? '' : `${functionName(site.unit.template)} `;
  return `${owner}b${block.id}${index === 0 ? '' : `+${index}`}`;
}
