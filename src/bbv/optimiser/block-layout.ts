/**
 * Orders the blocks into traces: from each goes its busiest successor, unless a busier way in is still to come. So the
 * common path falls through, and rare blocks come last. Every block follows one of its predecessors, as the allocation of
 * registers needs. Afterwards a loop is turned so that its test comes last, which saves a jump in each iteration.
 */
import { Low, type Block, type Graph } from '../backend';
import type { Switchboard } from '../tables';

function busiest(blocks: readonly Block[]): Block | undefined {
  let best: Block | undefined;
  for (const block of blocks) if (best === undefined || block.frequency > best.frequency) best = block;
  return best;
}

export function layOut(graph: Graph, switches: Switchboard): void {
  graph.layout = graph.blocks;
  if (!switches.apply('block-layout')) return;
  const isPlaced = new Uint8Array(graph.blockCount);
  const isWaiting = ({ id }: Block): boolean => isPlaced[id] === 0;
  const isReady = (next: Block): boolean =>
    isWaiting(next) &&
    !isWaiting(busiest(next.predecessors.filter(({ position }) => position < next.position)) as Block);
  let ready: Block[] = [];
  graph.layout = [];
  for (let block: Block | undefined = graph.blocks[0]; block !== undefined;) {
    isPlaced[block.id] = 1;
    graph.layout.push(block);
    const successors: Block[] = block.successors.filter(isReady);
    ready.push(...successors);
    block = busiest(successors) ?? exitAfter(block, isWaiting) ?? busiest((ready = ready.filter(isWaiting)));
  }
}

/** After a loop's back edge comes the way out that it takes most. */
function exitAfter({ successors, position }: Block, isWaiting: (block: Block) => boolean): Block | undefined {
  const loop = successors.length === 1 && successors[0].position <= position ? successors[0].loop : undefined;
  const tests = loop?.blocks.filter((block) => !isWaiting(block) && block.end.op === Low.Branch) ?? [];
  return busiest(tests.flatMap((block) => block.successors).filter((next) => isWaiting(next) && !loop!.contains(next)));
}

export function turnLoops({ layout, loops }: Graph, switches: Switchboard): void {
  if (!switches.on['block-layout']) return;
  for (const loop of loops) {
    const start = layout.indexOf(loop.header);
    let end = start;
    while (layout[end].successors.includes(layout[end + 1]) && loop.contains(layout[end + 1])) end++;
    const exit = layout[end + 1];
    const test = exit === undefined ? -1 : layout.indexOf(exit.predecessors[0]);
    const isClosed = layout[end].successors[0] === loop.header && loop.header.frequency > 2 * loop.preheader.frequency;
    if (isClosed && test >= start && test < end && !loop.contains(exit))
      layout.splice(start, 0, ...layout.splice(test + 1, end - test));
  }
}
