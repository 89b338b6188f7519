/**
 * Which values are live where each block starts, and how far off their next use is. The allocation gives up the register
 * of the value that is furthest off. A way out of a loop, a rare branch and a call all count as long, so that what the
 * common path needs stays.
 */
import { Low, type Block, type Graph, type Node } from '../backend';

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

function lengthOfEdge(from: Block, to: Block): number {
  const rarity = Math.min(STEPS_PER_RARITY * Math.max(from.frequency / to.frequency - 1, 0), MAX_RARITY) || 0;
  const leaves = from.loop !== undefined && !from.loop.contains(to);
  return leaves ? Distance.Long : from.successors.length > 1 ? Math.ceil(rarity) : 0;
}

export class Liveness {
  /** By the block's position. */
  readonly liveIn: LiveIn[];
  /** By the node's id: the position of its next use, counted from the start of the block in hand. */
  readonly next: Int32Array;
  /** What `next` is to be for each input and each value of a departure once its node is done, the first on top. */
  readonly after: number[] = [];
  private live: Node[] = [];

  constructor(graph: Graph) {
    this.next = new Int32Array(graph.nodeCount).fill(Distance.Dead);
    this.liveIn = graph.blocks.map(() => new LiveIn());
    const backwards = [...graph.blocks].reverse();
    // Sets only grow, and each pass takes a value round one more loop.
    for (let hasGrown = true; hasGrown; hasGrown &&= graph.loops.length > 0) {
      hasGrown = false;
      for (const block of backwards) {
        const own = this.liveIn[block.position];
        const { length } = own.values;
        this.scan(block, false);
        own.values = this.live.filter(({ id }) => this.next[id] !== Distance.Dead);
        own.distances = own.values.map(({ id }) => this.next[id]);
        hasGrown ||= own.values.length > length;
      }
    }
  }

  /** Walks a block backwards. Then `next` is right for its start. */
  scan(block: Block, fillsAfter: boolean): void {
    const { next } = this;
    const { nodes } = block;
    for (const { id } of this.live) next[id] = Distance.Dead;
    this.live = [];
    let position = 0;
    for (const node of nodes) position += lengthOf(node);
    for (const successor of block.successors) {
      const { values, distances } = this.liveIn[successor.position];
      const edge = successor.predecessors.indexOf(block);
      const start = position + 1 + lengthOfEdge(block, successor);
      for (let index = 0; index < values.length; index++) {
        const value = values[index];
        const isPhi = value.op === Low.Phi && value.block === successor;
        this.use(isPhi ? value.inputs[edge] : value, Math.min(start + distances[index], Distance.Far));
      }
    }
    this.visit(block.end, position, fillsAfter);
    for (let index = nodes.length - 1; index >= 0; index--) {
      position -= lengthOf(nodes[index]);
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

  /** The walk forwards has changed `next` for these. */
  forget(values: readonly Node[]): void {
    for (const { id } of values) this.next[id] = Distance.Dead;
  }
}

export function lengthOf({ op }: Node): number {
  return op === Low.Call || op === Low.CallHelper ? Distance.Long : 1;
}
