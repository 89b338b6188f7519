/**
 * Moves out of a loop what does not change in it, from the blocks that peeling does not cover: those that run in some
 * iterations only. Arithmetic can always move. A guard that has never failed moves on a bet: if it fails before the loop,
 * the hot code takes over from the loop's start, and the loop is wary from then on. A load may pass the guards before it,
 * since all the heap can be read and the collector checks what a frame holds. A guard passes no test of the same value.
 */
import { Ask, Departure, IntOp, Low, Trait, type Block, type Graph, type Loop, type Node } from '../backend';
import { FIELD_REGIONS, isNamed, MAX_INT32, MIN_INT32 } from '../context';
import type { Switchboard } from '../tables';
import { Writes } from './aliases';
import { unboxed } from './folding';
import { resolve } from './structure';

/** A block that runs in fewer of the iterations keeps its nodes. */
const LEAST_SHARE = 0.1;

/** The way back to a loop's start, from just before it. */
export function departureBefore({ header }: Loop): Departure | undefined {
  const { restart } = header;
  if (restart === undefined) return undefined;
  const values = restart.values.map((value) => resolve(unboxed(resolve(value))));
  if (values.some((value) => value.block === header && value.op !== Low.Phi)) return undefined;
  const entering = values.map((value) => (value.block === header ? value.inputs[0] : value));
  return new Departure(restart.destination, entering, restart.cause);
}

export function isDivision({ op, detail }: Node): boolean {
  return op === Low.Int && (detail === IntOp.Divide || detail === IntOp.Remainder);
}

/** A test of a value's type, or of its shape or kind, tells which other tests of it make sense. */
function subjectOf(value: Node): Node {
  const isOfKind =
    value.op === Low.Load && (value.region === FIELD_REGIONS.shape || value.region === FIELD_REGIONS.kind);
  return isOfKind || value.op === Low.Unbox ? subjectOf(value.inputs[0]) : value;
}

class Hoisting {
  private readonly writes: Writes;
  /** The values that a test in the loop has looked at. */
  private readonly tested = new Set<Node>();

  constructor(
    private readonly loop: Loop,
    private readonly switches: Switchboard,
  ) {
    this.writes = new Writes(loop);
  }

  run(): boolean {
    const { header, preheader, blocks } = this.loop;
    const { length } = preheader.nodes;
    for (const block of blocks) {
      const isCommon = block.frequency >= Math.max(LEAST_SHARE * header.frequency, preheader.frequency);
      block.nodes = block.nodes.filter((node) => !(isCommon && this.hoist(node, preheader)) && this.stay(node));
      this.stay(block.end);
    }
    return preheader.nodes.length > length;
  }

  private stay(node: Node): true {
    if (node.test !== undefined && node.inputs.some((input) => input.constant === undefined))
      for (const input of node.inputs) if (input.constant === undefined) this.tested.add(subjectOf(input));
    return true;
  }

  private hoist(node: Node, preheader: Block): boolean {
    if (node.inputs.some((input) => this.loop.contains(input.block)) || !this.mayMove(node)) return false;
    if (node.test !== undefined && node.op !== Low.Select) {
      const departure = departureBefore(this.loop);
      if (departure === undefined) return false;
      node.departure = departure;
    }
    // These held where it stood.
    [node.low, node.high, node.isExact] = [MIN_INT32, MAX_INT32, false];
    preheader.add(node);
    return this.switches.apply('hoisting');
  }

  private mayMove(node: Node): boolean {
    const { op, test, inputs } = node;
    const { writes, tested } = this;
    if (op === Low.Guard)
      return test!.ask !== Ask.HasStackRoom && !inputs.some((input) => tested.has(subjectOf(input)));
    if (op === Low.Load) return isNamed(node.region) && !writes.mayChange(node);
    // What it would keep alive across a call would have to be stored and loaded instead.
    if (writes.hasCalls && op !== Low.CallMathematics && op !== Low.Unbox) return false;
    return op === Low.Unbox || op === Low.NumberToDouble || (node.has(Trait.Movable) && !isDivision(node));
  }
}

/** Gives whether anything has moved. */
export function hoist(graph: Graph, switches: Switchboard): boolean {
  let hasMoved = false;
  for (const loop of graph.loops) hasMoved = new Hoisting(loop, switches).run() || hasMoved;
  return hasMoved;
}
