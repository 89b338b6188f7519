/**
 * Value numbering. A pure node that is like one which dominates it is replaced by that, and a test whose answer is known
 * from one that dominates it is settled. Loads are left to `KnownMemory`, in the same walk, since each feeds the other: a
 * shape that is loaded once is tested once. After peeling, this is what takes a loop's invariants out of it.
 */
import { Ask, commutes, Low, Relation, Trait, type Block, type Graph, type Node, type Question } from '../backend';
import type { Switchboard } from '../tables';
import { decide, fold, wordOf } from './folding';
import { KnownMemory } from './load-elimination';
import { analyse, cutEdges, refresh, settle } from './structure';

/** What a test has shown, in the blocks that `block` dominates. */
interface Answer {
  readonly question: Question;
  readonly inputs: readonly Node[];
  readonly isYes: boolean;
  readonly block: Block;
}

function haveSameInputs(one: readonly Node[], other: readonly Node[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

function isAlike(one: Node, other: Node): boolean {
  if (one.op !== other.op || one.detail !== other.detail || one.types !== other.types) return false;
  if (one.callee?.kind === 'helper' && other.callee?.kind === 'helper' && one.callee.name !== other.callee.name)
    return false;
  if (haveSameInputs(one.inputs, other.inputs)) return true;
  const [x, y] = one.inputs;
  return one.op === Low.Int && commutes(one.detail) && x === other.inputs[1] && y === other.inputs[0];
}

/** What one answer implies of another question about the same first input. */
function implied(
  { question: known, inputs, isYes }: Answer,
  { ask, detail, known: possible }: Question,
  own: readonly Node[],
): boolean | undefined {
  if (known.ask !== ask) return undefined;
  if (ask === Ask.HasTypes) {
    const types = (isYes ? known.detail : ~known.detail) & known.known & possible;
    return (types & detail) === 0 ? false : (types & ~detail) === 0 ? true : undefined;
  }
  if (known.detail !== detail) return undefined;
  if (haveSameInputs(inputs, own)) return isYes;
  if (ask !== Ask.Compare || detail !== Relation.Equal || !isYes) return undefined;
  const [word, other] = [wordOf(inputs[1]), wordOf(own[1])];
  return word === undefined || other === undefined ? undefined : word === other;
}

class Numbering {
  /** Both by the id of an input: the first that is no constant. */
  private readonly values = new Map<number, Node[]>();
  private readonly answers = new Map<number, Answer[]>();
  private readonly memory: KnownMemory | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly switches: Switchboard,
  ) {
    this.memory = switches.on['load-elimination'] ? new KnownMemory(graph, switches) : undefined;
  }

  run(): void {
    for (const block of this.graph.blocks) {
      // Its ways in may all have been cut.
      if (block.position === 0 || block.predecessors.some(({ position }) => position < block.position))
        this.visit(block);
      else cutEdges(block, block.end);
    }
    this.memory?.closeLoops();
  }

  private visit(block: Block): void {
    const { graph, memory } = this;
    const from = block.predecessors[0];
    memory?.enter(block);
    if (from?.end.op === Low.Branch) this.learn(from.end, from.successors[0] === block, block);
    for (const node of block.nodes.splice(0)) {
      refresh(node);
      const holds = node.test === undefined || node.op === Low.Select ? undefined : this.answer(node);
      if (holds !== undefined && !settle(graph, node, holds)) return;
      if (node.op === Low.Guard && holds !== undefined) continue;
      if (node.test !== undefined && node.op !== Low.Select) this.learn(node, true, block);
      node.replacement = this.simplify(node, block);
      if (node.replacement === undefined) block.nodes.push(node);
    }
    const { end } = block;
    refresh(end);
    const holds = end.op === Low.Branch ? this.answer(end) : undefined;
    if (holds !== undefined) settle(graph, end, holds);
    else fold(graph, end);
    memory?.leave(block);
  }

  private simplify(node: Node, block: Block): Node | undefined {
    const { op } = node;
    const found = fold(this.graph, node) ?? this.memory?.visit(node);
    if (found !== undefined) return found;
    // A load may have become a conversion of what was stored.
    if (node.op !== op) return this.simplify(node, block);
    if (!node.has(Trait.Pure) || !this.switches.on['value-numbering']) return undefined;
    const [x, y] = node.inputs;
    const key =
      y === undefined || y.constant !== undefined ? x.id : x.constant !== undefined ? y.id : Math.max(x.id, y.id);
    const earlier = this.values.get(key);
    if (earlier === undefined) return void this.values.set(key, [node]);
    // One that still has a test is needed for that, though later ones can use either.
    const twin = node.test ? undefined : earlier.find((other) => isAlike(node, other) && other.block!.dominates(block));
    if (twin === undefined) earlier.push(node);
    else if (this.switches.apply('value-numbering')) twin.truncates &&= node.truncates;
    return twin;
  }

  private answer(node: Node): boolean | undefined {
    const { inputs, isNegated } = node;
    const decided = decide(node);
    if (decided !== undefined || inputs.length === 0 || node.test?.ask === Ask.HasStackRoom) return decided;
    for (const known of this.answers.get(keyOf(inputs)) ?? []) {
      if (known.inputs[0] !== inputs[0] || !known.block.dominates(node.block as Block)) continue;
      const isYes = implied(known, node.test as Question, inputs);
      if (isYes !== undefined && this.switches.apply('value-numbering')) return isYes !== isNegated;
    }
    return undefined;
  }

  private learn({ test, inputs, isNegated }: Node, holds: boolean, block: Block): void {
    if (inputs.length === 0) return;
    const answer = { question: test as Question, inputs: [...inputs], isYes: holds !== isNegated, block };
    const others = this.answers.get(keyOf(inputs));
    if (others === undefined) this.answers.set(keyOf(inputs), [answer]);
    else others.push(answer);
    this.memory?.learn(answer.question, inputs, answer.isYes);
  }
}

function keyOf(inputs: readonly Node[]): number {
  return inputs[0].constant !== undefined && inputs.length > 1 ? inputs[1].id : inputs[0].id;
}

export function numberValues(graph: Graph, switches: Switchboard): void {
  new Numbering(graph, switches).run();
  analyse(graph);
}
