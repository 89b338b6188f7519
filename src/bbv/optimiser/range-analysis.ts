/**
 * Ranges of int32s, over the whole graph. It walks the tree of dominators, and what a test shows narrows its inputs until
 * the walk comes back out. A loop's counter that only rises is at least where it started. A check that the ranges decide
 * goes, and so does a check of an index against a count that it has already been found to be less than.
 */
import { Types, Unit } from '../../runtime/view';
import {
  ARITHMETIC,
  Ask,
  fitsInt32,
  FULL_RANGE,
  IntOp,
  Low,
  mayMakeMinusZero,
  Relation,
  type Block,
  type Graph,
  type Node,
  type Question,
  type Range,
} from '../backend';
import { FIELD_REGIONS, MAX_COUNT, MAX_INT32, MIN_INT32 } from '../context';
import type { Switchboard } from '../tables';
import { isDivision } from './hoisting';
import { asSum, directionOf } from './induction';
import { analyse, settle } from './structure';

/** By Unit, for the narrow ones. */
const UNIT_RANGES: readonly Range[] = [
  { low: -0x80, high: 0x7f },
  { low: 0, high: 0xff },
  { low: -0x8000, high: 0x7fff },
  { low: 0, high: 0xffff },
];

/** A constant that is no int32 is compared by its payload, of which nothing is known here. */
function rangeOfInput(input: Node): Range {
  return input.types === Types.Int32 ? input : FULL_RANGE;
}

class RangeAnalysis {
  /** A node and its range before it was narrowed, to be put back. */
  private readonly narrowed: [Node, number, number][] = [];
  /** Pairs of which the first is less. */
  private readonly orders: [Node, Node][] = [];
  /** Of the values that have come to each phi so far. */
  private readonly arrivals = new Map<Node, Range>();
  private readonly children: Block[][];

  constructor(
    private readonly graph: Graph,
    private readonly switches: Switchboard,
  ) {
    this.children = graph.blocks.map(() => []);
    for (const block of graph.blocks) if (block.dominator) this.children[block.dominator.position].push(block);
  }

  visit(block: Block): void {
    const { narrowed, orders } = this;
    const [narrowedCount, orderCount] = [narrowed.length, orders.length];
    const from = block.predecessors[0];
    if (block.position > 0 && !block.predecessors.some(({ position }) => position < block.position)) return;
    if (from?.end.op === Low.Branch) this.learn(from.end, from.successors[0] === block);
    for (const phi of block.phis) if (phi.types === Types.Int32) this.settlePhi(phi, block);
    if (this.visitNodes(block)) for (const child of this.children[block.position]) this.visit(child);
    for (const [node, low, high] of narrowed.splice(narrowedCount).reverse()) [node.low, node.high] = [low, high];
    orders.length = orderCount;
  }

  private visitNodes(block: Block): boolean {
    for (const node of block.nodes.splice(0)) {
      const holds = node.departure === undefined || node.test === undefined ? undefined : this.decide(node);
      if (node.op === Low.Guard && holds !== false) this.learn(node, true);
      if (holds !== undefined && !settle(this.graph, node, holds)) return false;
      if (node.op === Low.Guard && holds) continue;
      if (node.types === Types.Int32) intersect(node, this.compute(node));
      block.nodes.push(node);
    }
    const holds = block.end.op === Low.Branch ? this.decide(block.end) : undefined;
    if (holds !== undefined) settle(this.graph, block.end, holds);
    for (const successor of block.successors) {
      const position = successor.predecessors.indexOf(block);
      for (const phi of successor.phis) {
        const [{ low, high }, before] = [rangeOfInput(phi.inputs[position]), this.arrivals.get(phi)];
        this.arrivals.set(phi, { low: Math.min(low, before?.low ?? low), high: Math.max(high, before?.high ?? high) });
      }
    }
    return true;
  }

  private settlePhi(phi: Node, block: Block): void {
    const { low, high } = this.arrivals.get(phi) ?? FULL_RANGE;
    if (!block.isHeader) return intersect(phi, { low, high });
    const direction = directionOf(phi);
    intersect(phi, { low: direction > 0 ? low : MIN_INT32, high: direction < 0 ? high : MAX_INT32 });
  }

  private compute(node: Node): Range {
    const { op, inputs, detail, region } = node;
    if (op === Low.Load && detail < Unit.I32) return UNIT_RANGES[detail];
    if (op === Low.Load && (region === FIELD_REGIONS.capacity || region === FIELD_REGIONS.stringLength))
      return { low: 0, high: MAX_COUNT };
    if (op !== Low.Int) return FULL_RANGE;
    const x = rangeOfInput(inputs[0]);
    const exact = ARITHMETIC[detail as IntOp].range(x, rangeOfInput(inputs[1]));
    if (isDivision(node)) node.isExact ||= x.low >= 0;
    else if (fitsInt32(exact)) node.isExact ||= detail <= IntOp.Multiply && node.test === undefined;
    else if (node.test === undefined && !(node.isExact && detail <= IntOp.Multiply)) return FULL_RANGE;
    return exact;
  }

  private decide(node: Node): boolean | undefined {
    if (node.op === Low.Guard && node.isExact) return true;
    const yes = this.answer(node.test as Question, node.inputs);
    return yes !== undefined && this.switches.apply('range-analysis') ? yes !== node.isNegated : undefined;
  }

  private answer({ ask, detail }: Question, inputs: readonly Node[]): boolean | undefined {
    const [x, y, z] = inputs.map(rangeOfInput);
    if (ask === Ask.Fits) return fitsInt32(ARITHMETIC[detail as IntOp].range(x, y)) || undefined;
    if (ask === Ask.IsMinusZero) return mayMakeMinusZero(y, z) ? undefined : false;
    if (ask !== Ask.Compare) return undefined;
    if (detail === Relation.Equal) return x.high < y.low || y.high < x.low ? false : undefined;
    if (detail === Relation.Below && x.low < 0) return undefined;
    const gap = detail === Relation.LessOrEqual ? 0 : 1;
    if (x.high + gap <= y.low || this.isLess(inputs[0], inputs[1])) return true;
    return x.low + gap > y.high && (detail !== Relation.Below || y.low >= 0) ? false : undefined;
  }

  private isLess(value: Node, limit: Node): boolean {
    const { base, offset, isExact } = asSum(value);
    return this.orders.some(([smaller, larger]) => {
      if (larger !== limit) return false;
      const known = asSum(smaller);
      if (smaller.constant && value.constant) return value.low <= smaller.low;
      return smaller === value || (isExact && known.isExact && known.base === base && offset <= known.offset);
    });
  }

  private learn({ test, inputs: [x, y], isNegated }: Node, holds: boolean): void {
    const { ask, detail } = test as Question;
    if (ask !== Ask.Compare || x.types !== Types.Int32 || y.types !== Types.Int32) return;
    const isYes = holds !== isNegated;
    if (detail === Relation.Below) {
      if (!isYes || y.low < 0) return;
      this.narrow(x, 0, MAX_INT32);
      this.order(x, y, 1);
    } else if (detail !== Relation.Equal) {
      if (isYes) this.order(x, y, detail === Relation.Less ? 1 : 0);
      else this.order(y, x, detail === Relation.Less ? 0 : 1);
    } else if (isYes) {
      this.narrow(x, y.low, y.high);
    } else if (y.constant !== undefined) {
      this.narrow(x, x.low === y.low ? x.low + 1 : x.low, x.high === y.low ? x.high - 1 : x.high);
    }
  }

  private order(smaller: Node, larger: Node, gap: number): void {
    this.narrow(smaller, MIN_INT32, larger.high - gap);
    this.narrow(larger, smaller.low + gap, MAX_INT32);
    if (gap === 1) this.orders.push([smaller, larger]);
  }

  private narrow(node: Node, low: number, high: number): void {
    if (node.constant !== undefined) return;
    this.narrowed.push([node, node.low, node.high]);
    intersect(node, { low, high });
  }
}

/** One that would be empty is on a path that cannot run, and stays as it is. */
function intersect(node: Node, range: Range): void {
  const [low, high] = [Math.max(node.low, range.low), Math.min(node.high, range.high)];
  if (low <= high) [node.low, node.high] = [low | 0, high | 0];
}

export function analyseRanges(graph: Graph, switches: Switchboard): void {
  new RangeAnalysis(graph, switches).visit(graph.blocks[0]);
  analyse(graph);
}
