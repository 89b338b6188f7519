/** With `verify`: what must hold of a graph after every pass, and of its registers after their allocation. */
import { Types } from '../../runtime/view';
import { Ask, FIRST_SLOT, Low, NO_ADDRESS, type Block, type Graph, type Node, type RegisterFile } from '../backend';
import { NOWHERE } from '../context';
import { printNode } from './printer';

function demand(holds: boolean, node: Node, fault: string): void {
  if (!holds) throw new Error(`${fault}: ${printNode(node)}`);
}

/** The types that an input must have: a double's, or some that are boxed, or for None any that are not a double's. */
function wantedTypes({ op, test, types }: Node, position: number): Types | undefined {
  if (op === Low.Phi || (op === Low.Select && position >= 2)) return (types & (types - 1)) === 0 ? types : Types.Any;
  if (op === Low.Unbox || op === Low.TypesOf || op === Low.NumberToDouble) return Types.Any;
  if (op >= Low.Double && op <= Low.DoubleRemainder)
    return op === Low.DoubleRemainder && position === 1 ? Types.None : Types.Float64;
  if (op === Low.Int || op === Low.IntToDouble || op === Low.UnsignedToDouble || op === Low.Switch) return Types.None;
  if (test === undefined) return undefined;
  if (test.ask === Ask.HasTypes || test.ask === Ask.Identical) return Types.Any;
  return [Ask.CompareDoubles, Ask.Truncates, Ask.IsPositiveInteger].includes(test.ask) ? Types.Float64 : Types.None;
}

function checkTypes(node: Node): void {
  node.inputs.forEach(({ types, isBoxed }, position) => {
    const isAddress =
      node.memoryOperand !== NO_ADDRESS && (position === node.memoryOperand || position >= node.addressAt);
    const wanted = isAddress ? undefined : wantedTypes(node, position);
    const fits = wanted === Types.Any ? isBoxed : wanted === Types.None ? types !== Types.Float64 : types === wanted;
    demand(wanted === undefined || fits, node, `Input ${position} has the wrong types`);
  });
}

function checkEdges(block: Block): void {
  const { end, successors, predecessors } = block;
  const count = end.op === Low.Jump ? 1 : end.op === Low.Branch ? 2 : end.op === Low.Switch ? successors.length : 0;
  demand(end.op >= Low.Jump && successors.length === count, end, 'A block has the wrong count of successors');
  demand(
    successors.every((next) => next.predecessors.includes(block)),
    end,
    'A successor does not know its predecessor',
  );
  demand(
    predecessors.every((other) => other.successors.includes(block)),
    end,
    'A predecessor does not lead here',
  );
  demand(
    count < 2 || successors.every((next) => next.predecessors.length === 1),
    end,
    'An edge has no block for its moves',
  );
  predecessors.forEach((other, index) => {
    const isBackwards = other.position >= block.position;
    demand(!isBackwards || block.dominates(other), end, 'A loop has two ways in');
    demand(!block.isHeader || isBackwards === index > 0, end, "A loop's first way in is not its only one from outside");
  });
}

export function verifyGraph({ blocks }: Graph): void {
  const defined = new Set<Node>();
  const isAt = (value: Node, block: Block): boolean =>
    value.constant !== undefined || (defined.has(value) && value.block!.dominates(block));
  for (const block of blocks) {
    checkEdges(block);
    for (const node of [...block.phis, ...block.nodes, block.end]) {
      const used = node.op === Low.Phi ? [] : [...node.inputs, ...(node.departure?.values ?? [])];
      const isTested = node.test !== undefined && node.op !== Low.Select && node.op !== Low.Branch;
      demand(
        node.block === block && node.replacement === undefined && !defined.has(node),
        node,
        'A node is out of place',
      );
      demand(
        used.every((value) => isAt(value, block)),
        node,
        'A value is used where it may not have been made',
      );
      demand(
        (node.departure !== undefined) === (isTested || node.op === Low.Call || node.op === Low.Depart),
        node,
        'A departure is missing or needless',
      );
      checkTypes(node);
      defined.add(node);
    }
  }
  for (const { phis, predecessors } of blocks) {
    for (const phi of phis) {
      const isWhole = phi.inputs.length === predecessors.length;
      demand(
        isWhole && phi.inputs.every((input, index) => isAt(input, predecessors[index])),
        phi,
        'A phi lacks an input',
      );
    }
  }
}

/** By place: the values that are known to be there. A phi and its input may both be. */
type Contents = Map<number, Node[]>;

function runBlock(block: Block, contents: Contents, file: RegisterFile, isChecked: boolean): void {
  const check = (node: Node, values: readonly Node[], places: readonly number[]): void => {
    const isThere = (value: Node, index: number): boolean =>
      !!value.constant || !!contents.get(places[index])?.includes(value);
    if (isChecked) demand(values.every(isThere), node, 'A value is not in its place');
  };
  for (const node of [...block.nodes, block.end]) {
    const before = node.op === Low.Jump ? new Map(contents) : contents;
    for (const { value, from, to } of node.moves ?? [])
      contents.set(to, value.constant ? [value] : (before.get(from) ?? []));
    check(node, node.inputs, node.places as number[]);
    const clobbered = file.clobbers(node);
    for (let register = 0; register < FIRST_SLOT; register++)
      if ((clobbered & (1 << register)) !== 0) contents.delete(register);
    if (node.op === Low.Int && !file.canRestore(node, 0)) contents.delete(node.place);
    if (node.departure !== undefined) check(node, node.departure.values, node.departure.places);
    if (node.place === NOWHERE) continue;
    for (const [place, values] of contents)
      contents.set(
        place,
        values.filter((value) => value !== node),
      );
    contents.set(node.place, [node]);
  }
}

/** Runs the graph with nodes for values, until what is known at each block's start settles. */
export function verifyAllocation({ blocks }: Graph, file: RegisterFile): void {
  const starts = new Map<Block, Contents>([[blocks[0], new Map()]]);
  const sizeOf = (contents: Contents): number => [...contents.values()].flat().length;
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const block of blocks) {
      const contents = new Map(starts.get(block));
      runBlock(block, contents, file, false);
      for (const next of block.successors) {
        const edge = next.predecessors.indexOf(block);
        const known = starts.get(next);
        const arriving: Contents = new Map();
        for (const [place, values] of contents) {
          const phis = next.phis.filter(({ inputs }) => values.includes(inputs[edge]));
          const all = [...values.filter((value) => !next.phis.includes(value)), ...phis];
          arriving.set(place, known === undefined ? all : all.filter((value) => known.get(place)?.includes(value)));
        }
        hasChanged ||= known === undefined || sizeOf(arriving) < sizeOf(known);
        starts.set(next, arriving);
      }
    }
  }
  for (const block of blocks) runBlock(block, new Map(starts.get(block)), file, true);
}
