/**
 * Arithmetic of which only the low 32 bits are wanted. A sum or a product of integers that is held as a double is exact
 * below 2^53, so its truncation can be worked out in 32 bits, and the double is then needed only on the way out. A phi of
 * such conversions becomes a phi of their words. And an int32 sum whose every use is a truncation need not be checked.
 */
import { Types } from '../../runtime/view';
import { Ask, DoubleOp, IntOp, Low, type Block, type Graph, type Node } from '../backend';
import { isAnyInt32 } from '../context';
import type { Switchboard } from '../tables';
import { applyReplacements, forEachNode, resolve } from './structure';

const EXACT_LIMIT = 2 ** 53;
const UINT32_LIMIT = 2 ** 32;
const MAX_DEPTH = 10;
/** So many such products can be summed exactly, as many as a graph can have. */
const PRODUCT_LIMIT = 2 ** 46;

function magnitudeOf({ low, high }: Node): number {
  return Math.max(-low, high);
}

/** A bound on a double that is an integer. Infinity if it may not be one. */
function boundOf(value: Node, depth: number): number {
  const { op, constant, detail, inputs } = resolve(value);
  if (constant !== undefined) return Number.isInteger(constant.payload) ? Math.abs(constant.payload) : Infinity;
  if (op === Low.IntToDouble || op === Low.UnsignedToDouble) {
    if (resolve(inputs[0]).types !== Types.Int32) return Infinity;
    return op === Low.IntToDouble ? magnitudeOf(resolve(inputs[0])) : UINT32_LIMIT;
  }
  if (op !== Low.Double || detail === DoubleOp.Divide || depth === 0) return Infinity;
  const [x, y] = [boundOf(inputs[0], depth - 1), boundOf(inputs[1], depth - 1)];
  const bound = detail === DoubleOp.Multiply ? x * y : x + y;
  return bound < EXACT_LIMIT && x < EXACT_LIMIT && y < EXACT_LIMIT ? bound : Infinity;
}

const INT_OPS = [IntOp.Add, IntOp.Subtract, IntOp.Multiply];

function addLowBits(graph: Graph, block: Block, value: Node): Node {
  const { op, constant, detail, inputs } = resolve(value);
  if (constant !== undefined) return graph.int(constant.payload);
  if (op !== Low.Double) return inputs[0];
  const words = inputs.map((input) => addLowBits(graph, block, input));
  return block.add(graph.newNode(Low.Int, Types.Int32, words, INT_OPS[detail]));
}

/** The word that a conversion would make this double from. */
function wordFor(graph: Graph, conversion: Low, { op, constant, inputs }: Node): Node | undefined {
  const isSigned = conversion === Low.IntToDouble;
  if (constant !== undefined) {
    const { payload } = constant;
    return Object.is(isSigned ? payload | 0 : payload >>> 0, payload) ? graph.int(payload) : undefined;
  }
  if ((op !== Low.IntToDouble && op !== Low.UnsignedToDouble) || resolve(inputs[0]).types !== Types.Int32)
    return undefined;
  return op === conversion || resolve(inputs[0]).low >= 0 ? resolve(inputs[0]) : undefined;
}

/** Takes the phis that feed each other together, so it starts from them all and strikes out those that do not fit. */
function convertPhis(graph: Graph, conversion: Low, switches: Switchboard): void {
  const phis = new Set(
    graph.blocks.flatMap((block) => block.phis).filter((phi) => phi.types === Types.Float64 && !phi.replacement),
  );
  const fits = (input: Node): boolean => phis.has(input) || wordFor(graph, conversion, resolve(input)) !== undefined;
  for (let size = -1; size !== phis.size;) {
    size = phis.size;
    for (const phi of phis) if (!phi.inputs.every(fits)) phis.delete(phi);
  }
  for (const phi of phis) {
    const block = phi.block as Block;
    const word = graph.newNode(Low.Phi, Types.Int32, phi.inputs);
    phi.replacement = graph.newNode(conversion, Types.Float64, [word]);
    word.block = phi.replacement.block = block;
    block.phis.push(word);
    block.nodes.unshift(phi.replacement);
    switches.apply('truncation');
  }
  for (const { replacement } of phis) {
    const [word] = replacement!.inputs;
    word.inputs = word.inputs.map((input) => wordFor(graph, conversion, resolve(input)) as Node);
  }
}

/**
 * What has been learnt from the range of a checked result would be untrue of one that has wrapped. Of one that may be any
 * int32 nothing has: no comparison of it is folded before this pass.
 */
function mayWrap(node: Node): boolean {
  const { op, test, detail, inputs } = node;
  if (op !== Low.Int || test === undefined || !isAnyInt32(node)) return false;
  return detail !== IntOp.Multiply || magnitudeOf(inputs[0]) * magnitudeOf(inputs[1]) < PRODUCT_LIMIT;
}

function dropChecks(graph: Graph, switches: Switchboard): void {
  const wrapping = new Set<Node>();
  forEachNode(graph, (node) => mayWrap(node) && wrapping.add(node));
  const isSignCheck = ({ op, test, inputs }: Node): boolean =>
    op === Low.Guard && test!.ask === Ask.IsMinusZero && wrapping.has(inputs[0]);
  const truncates = (user: Node, position: number): boolean => {
    if (user.truncates) return user.op === Low.Int || position === 2;
    return isSignCheck(user) ? position === 0 : wrapping.has(user) && user.detail !== IntOp.Multiply;
  };
  for (let size = 0; size !== wrapping.size;) {
    size = wrapping.size;
    forEachNode(graph, (user) => {
      user.inputs.forEach((input, position) => truncates(user, position) || wrapping.delete(input));
      if (!wrapping.has(user) && !isSignCheck(user)) user.departure?.values.forEach((value) => wrapping.delete(value));
    });
  }
  if (wrapping.size === 0) return;
  for (const block of graph.blocks) block.nodes = block.nodes.filter((node) => !isSignCheck(node));
  for (const node of wrapping) if (switches.apply('truncation')) node.test = node.departure = undefined;
}

export function truncate(graph: Graph, switches: Switchboard): void {
  convertPhis(graph, Low.IntToDouble, switches);
  convertPhis(graph, Low.UnsignedToDouble, switches);
  for (const block of graph.blocks) {
    for (const node of block.nodes.splice(0)) {
      const isOfIntegers = node.op === Low.Truncate && boundOf(node.inputs[0], MAX_DEPTH) < EXACT_LIMIT;
      if (isOfIntegers && switches.apply('truncation')) node.replacement = addLowBits(graph, block, node.inputs[0]);
      else block.nodes.push(node);
    }
  }
  applyReplacements(graph);
  dropChecks(graph, switches);
}
