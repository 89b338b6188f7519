/**
 * Shapes accesses for a machine that adds up addresses itself, and can take one operand from memory. A constant that is
 * added to an index joins the displacement, and a load with one use joins that use, if nothing is stored between them.
 */
import { Types, Unit } from '../../runtime/view';
import {
  Ask,
  commutes,
  DoubleOp,
  IntOp,
  Low,
  NO_ADDRESS,
  Relation,
  Trait,
  type Block,
  type Graph,
  type Node,
} from '../backend';
import { NEAR_LIMIT } from '../backend/x64';
import type { Switchboard } from '../tables';
import { hasIndex } from './folding';
import { asSum } from './induction';
import { countUses } from './structure';

/** A constant that is too large for a displacement gets a register. This is needed whatever the switch says. */
export function legaliseAccesses(graph: Graph): void {
  for (const block of graph.blocks) {
    for (const node of block.nodes.splice(0)) {
      const { inputs } = node;
      if (node.addressAt === 0) {
        const isIndexed = hasIndex(node);
        const [{ constant, op, types }, index] = inputs;
        if (isIndexed && index.constant !== undefined)
          inputs[1] = block.add(graph.newNode(Low.Retag, Types.Int32, [index]));
        if (constant === undefined ? isIndexed && op !== Low.Absolute : constant.payload >>> 0 >= NEAR_LIMIT)
          inputs[0] = block.add(graph.newNode(Low.Absolute, types, [inputs[0]]));
      }
      block.nodes.push(node);
    }
  }
}

/** An index is unsigned, so what is left of it must not be negative. */
export function foldOffsets({ blocks }: Graph, switches: Switchboard): void {
  for (const { nodes } of blocks) {
    for (const node of nodes) {
      if (node.addressAt !== 0 || node.inputs[1].op !== Low.Int) continue;
      const { base, offset, isExact } = asSum(node.inputs[1]);
      if (offset === 0 || !isExact || base.types !== Types.Int32 || base.constant || (base.low < 0 && offset > 0))
        continue;
      node.inputs[1] = base;
      node.offset += offset << node.shift;
      switches.apply('memory-operands');
    }
  }
}

/** The inputs that it could read from memory, in order of preference. */
function memoryPositions({ op, detail, test, inputs }: Node): readonly number[] {
  if (op === Low.IntToDouble) return [0];
  if (op === Low.Double) return detail === DoubleOp.Add || detail === DoubleOp.Multiply ? [1, 0] : [1];
  if (op === Low.Int) return detail > IntOp.Xor ? [] : commutes(detail) && !inputs[1].constant ? [1, 0] : [1];
  if (op !== Low.Guard && op !== Low.Branch) return [];
  if (test!.ask === Ask.CompareDoubles) return test!.detail === Relation.Equal ? [1] : [0];
  return test!.ask === Ask.Compare ? [1, 0] : test!.ask === Ask.HasTypes ? [0] : [];
}

function isPlainLoad({ op, detail, uses, departureUses }: Node): boolean {
  const isWide = detail === Unit.I32 || detail === Unit.Ref || detail === Unit.Value;
  return op === Low.Load && isWide && uses === 1 && departureUses === 0;
}

function foldLoadsIn(graph: Graph, block: Block, switches: Switchboard): void {
  const fresh = new Set<Node>();
  const folded = new Set<Node>();
  for (const node of [...block.nodes, block.end]) {
    const { inputs } = node;
    const position = fresh.size === 0 ? undefined : memoryPositions(node).find((each) => fresh.has(inputs[each]));
    if (position !== undefined && node.memoryOperand === NO_ADDRESS && switches.apply('memory-operands')) {
      const load = inputs[position];
      // Arithmetic takes it second.
      const isTurned = position === 0 && (node.op === Low.Int || node.op === Low.Double);
      if (isTurned) inputs.reverse();
      node.memoryOperand = isTurned ? 1 : position;
      inputs[node.memoryOperand] = graph.int(0);
      inputs.push(...load.inputs);
      [node.offset, node.shift] = [load.offset, load.shift];
      folded.add(load);
    }
    if (isPlainLoad(node)) fresh.add(node);
    else if (node.op === Low.Store || node.op === Low.Allocate || node.callee !== undefined || node.has(Trait.Calls))
      fresh.clear();
  }
  if (folded.size > 0) block.nodes = block.nodes.filter((node) => !folded.has(node));
}

export function foldLoads(graph: Graph, switches: Switchboard): void {
  countUses(graph);
  for (const block of graph.blocks) foldLoadsIn(graph, block, switches);
}
