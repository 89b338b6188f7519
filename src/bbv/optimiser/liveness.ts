/**
 * Which values are live where each block starts, and how far off their next use is. The allocation gives up the register
 * of the value that is furthest off. A way out of a loop, a rare branch and a call all count as long, so that what the
 * common path needs stays.
 */
import { Low, type Block, type Graph, type Node } from '../backend';
import { NOWHERE } from '../context';

export const enum Distance {
  /** A use that is nearer is in the same loop, before any call. */
  Long = 2000,
  /** No node will use it, but a departure may. */
  Far = 1 << 28,
  Dead = 1 << 30,
}

const MAX_RARITY = 500;
const STEPS_PER_RARITY = 10;

/** A block's own phis are among its values. */
export class LiveIn {
  values: Node[] = [];
  distances: number[] = [];
}

function stepsOf({ op }: Node): number {
  return op === Low.Call || op === Low.CallHelper ? Distance.Long : 1;
}

function lengthOf({ nodes }: Block): number {
  let length = 0;
  for (let index = 0; index < nodes.length; index++) length += stepsOf(nodes[index]);
  return length;
}

function lengthOfEdge(from: Block, to: Block): number {
  const rarity = Math.min(STEPS_PER_RARITY * Math.max(from.frequency / to.frequency - 1, 0), MAX_RARITY) || 0;
  const leaves = from.loop !== undefined && !from.loop.contains(to);
  return leaves ? Distance.Long : from.successors.length > 1 ? Math.ceil(rarity) | 0 : 0;
}

export class Liveness {
  /** By the block's position. */
  readonly liveIn: LiveIn[];
  /** By the node's id: the position of its next use, counted from the start of the block in hand. */
  readonly next: Int32Array;
  /** What `next` is to be for each input and each value of a departure once its node is done, the first on top. */
  readonly after: number[] = [];
  private readonly live: Node[] = [];

  constructor(graph: Graph) {
    this.next = new Int32Array(graph.nodeCount).fill(Distance.Dead);
    this.liveIn = graph.blocks.map(() => new LiveIn());
    const backwards = [...graph.blocks].reverse();
    const ownUses = graph.blocks.map((block) => {
      this.reset();
      this.walk(block, false);
      return this.collect(new LiveIn());
    });
    // Sets only grow, and each pass takes a value round one more loop.
    for (let hasGrown = true; hasGrown; hasGrown &&= graph.loops.length > 0) {
      hasGrown = false;
      for (const block of backwards) {
        const { length } = this.liveIn[block.position].values;
        const { values, distances } = ownUses[block.position];
        this.startAtEnd(block);
        for (const node of block.nodes) this.next[node.id] = Distance.Dead;
        for (let index = 0; index < values.length; index++) this.use(values[index], distances[index]);
        hasGrown = this.collect(this.liveIn[block.position]).values.length > length || hasGrown;
      }
    }
  }

  /** Walks a block backwards, filling `after`. Then `next` is right for its start. */
  scan(block: Block): void {
    this.startAtEnd(block);
    this.walk(block, true);
  }

  private reset(): void {
    const { live, next } = this;
    while (live.length > 0) next[live.pop()!.id] = Distance.Dead;
  }

  private collect(into: LiveIn): LiveIn {
    const { next } = this;
    into.values = this.live.filter(({ id }) => next[id] !== Distance.Dead);
    into.distances = into.values.map(({ id }) => next[id]);
    return into;
  }

  private startAtEnd(block: Block): void {
    const length = lengthOf(block);
    this.reset();
    for (const successor of block.successors) {
      const { values, distances } = this.liveIn[successor.position];
      const edge = successor.phis.length === 0 ? NOWHERE : successor.predecessors.indexOf(block);
      const start = length + 1 + lengthOfEdge(block, successor);
      for (let index = 0; index < values.length; index++) {
        const value = values[index];
        const isPhi = edge !== NOWHERE && value.block === successor;
        this.use(isPhi ? value.inputs[edge] : value, Math.min(start + distances[index], Distance.Far));
      }
    }
  }

  private walk(block: Block, fillsAfter: boolean): void {
    const { nodes } = block;
    let position = lengthOf(block);
    this.visit(block.end, position, fillsAfter);
    for (let index = nodes.length - 1; index >= 0; index--) {
      position -= stepsOf(nodes[index]);
      this.visit(nodes[index], position, fillsAfter);
    }
  }

  private visit({ id, inputs, departure }: Node, position: number, fillsAfter: boolean): void {
    const { next, after } = this;
    const values = departure?.values;
    if (fillsAfter) {
      after.push(next[id]);
      for (let index = (values?.length ?? 0) - 1; index >= 0; index--) after.push(next[values![index].id]);
      for (let index = inputs.length - 1; index >= 0; index--) after.push(next[inputs[index].id]);
    }
    next[id] = Distance.Dead;
    for (let index = 0; index < inputs.length; index++) this.use(inputs[index], position);
    for (let index = 0; values !== undefined && index < values.length; index++) this.use(values[index], Distance.Far);
  }

  private use(value: Node, position: number): void {
    const { next } = this;
    if (value.constant !== undefined) return;
    if (next[value.id] === Distance.Dead) this.live.push(value);
    if (position < next[value.id]) next[value.id] = position;
  }
}
