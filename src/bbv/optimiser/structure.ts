/** The upkeep of a graph that every pass needs: its order, dominators and loops, and the uses of its nodes. */
import { Types } from '../../runtime/view';
import { Loop, Low, type Block, type Graph, type Node } from '../backend';
import { unboxed } from './folding';

export function resolve(node: Node): Node {
  let found = node;
  while (found.replacement !== undefined) found = found.replacement;
  return found;
}

/** Changes its inputs for their replacements. A departure boxes what it must itself. */
export function refresh({ inputs, departure }: Node): void {
  for (let index = 0; index < inputs.length; index++)
    if (inputs[index].replacement !== undefined) inputs[index] = resolve(inputs[index]);
  if (departure === undefined) return;
  const { values } = departure;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value.replacement !== undefined || value.op === Low.Box) values[index] = resolve(unboxed(resolve(value)));
  }
}

export function forEachNode({ blocks }: Graph, visit: (node: Node) => void): void {
  for (const { phis, nodes, end } of blocks) {
    for (let index = 0; index < phis.length; index++) visit(phis[index]);
    for (let index = 0; index < nodes.length; index++) visit(nodes[index]);
    visit(end);
  }
}

function isKept({ replacement }: Node): boolean {
  return replacement === undefined;
}

/** Drops the nodes that have been replaced. */
export function applyReplacements(graph: Graph): void {
  for (const block of graph.blocks) {
    if (!block.phis.every(isKept)) block.phis = block.phis.filter(isKept);
    if (!block.nodes.every(isKept)) block.nodes = block.nodes.filter(isKept);
  }
  forEachNode(graph, refresh);
  graph.hasLostPhis = false;
}

export function countUses(graph: Graph): void {
  forEachNode(graph, (node) => void (node.uses = node.departureUses = 0));
  forEachNode(graph, ({ inputs, departure }) => {
    for (let index = 0; index < inputs.length; index++) inputs[index].uses++;
    if (departure !== undefined) for (const value of departure.values) value.departureUses++;
  });
}

export function removeEdge(from: Block, to: Block): void {
  const position = to.predecessors.indexOf(from);
  to.predecessors.splice(position, 1);
  for (const phi of to.phis) phi.inputs.splice(position, 1);
}

/** Gives a block another end, which has only the successor `kept`, if any. */
export function cutEdges(block: Block, end: Node, kept?: Block): void {
  for (const successor of block.successors) if (successor !== kept) removeEdge(block, successor);
  block.successors = kept === undefined ? [] : [kept];
  block.cases = undefined;
  block.end = end;
  end.block = block;
}

/** Settles a node's test, and gives whether its block goes on past it. The caller drops a guard that has no test left. */
export function settle(graph: Graph, node: Node, holds: boolean): boolean {
  const block = node.block as Block;
  if (node.op === Low.Branch) {
    const kept = block.successors[holds ? 0 : 1];
    kept.frequency = block.frequency;
    cutEdges(block, graph.newNode(Low.Jump, Types.None, []), kept);
  } else if (holds) {
    node.test = node.departure = undefined;
    node.isExact = true;
  } else {
    cutEdges(block, graph.newNode(Low.Depart, Types.None, []));
    block.end.departure = node.departure;
  }
  return holds;
}

function orderBlocks(graph: Graph): void {
  const isSeen = new Uint8Array(graph.blockCount);
  const order: Block[] = [];
  const stack = [graph.blocks[0]];
  const taken = [0];
  isSeen[stack[0].id] = 1;
  while (stack.length > 0) {
    const top = stack.length - 1;
    const { successors } = stack[top];
    if (taken[top] === successors.length) {
      order.push(stack.pop() as Block);
      taken.pop();
      continue;
    }
    const next = successors[successors.length - ++taken[top]];
    if (isSeen[next.id] === 1) continue;
    isSeen[next.id] = 1;
    stack.push(next);
    taken.push(0);
  }
  for (const block of graph.blocks) {
    if (isSeen[block.id] === 0) for (const successor of block.successors.splice(0)) removeEdge(block, successor);
  }
  graph.blocks = order.reverse();
}

/** Joins each block to its one successor, if that has no other way in. */
function mergeBlocks(graph: Graph): void {
  const isMerged = new Uint8Array(graph.blockCount);
  for (const block of graph.blocks) {
    while (isMerged[block.id] === 0 && block.end.op === Low.Jump && block.successors[0].predecessors.length === 1) {
      const [next] = block.successors;
      isMerged[next.id] = 1;
      for (const phi of next.phis) phi.replacement = phi.inputs[0];
      graph.hasLostPhis ||= next.phis.length > 0;
      for (const node of next.nodes) block.add(node);
      [block.end, block.successors, block.cases] = [next.end, next.successors, next.cases];
      block.end.block = block;
      for (const { predecessors } of block.successors) predecessors[predecessors.indexOf(next)] = block;
    }
  }
  graph.blocks = graph.blocks.filter(({ id }) => isMerged[id] === 0);
}

/** In a reducible graph one pass will do, since no way backwards changes a dominator. */
function findDominators({ blocks }: Graph): void {
  blocks.forEach((block, position) => {
    block.position = position;
    block.loop = undefined;
    block.lastDominated = 1;
  });
  for (const block of blocks) {
    let dominator: Block | undefined;
    for (let other of block.predecessors) {
      if (other.position >= block.position) continue;
      dominator ??= other;
      while (other !== dominator) {
        if (other.position > dominator.position) other = other.dominator as Block;
        else dominator = dominator.dominator as Block;
      }
    }
    block.dominator = dominator;
  }
  // First the size of each subtree, and then its numbers.
  for (let index = blocks.length - 1; index > 0; index--)
    blocks[index].dominator!.lastDominated += blocks[index].lastDominated;
  const nextNumber = new Int32Array(blocks.length);
  for (const block of blocks) {
    const size = block.lastDominated;
    block.number = block.dominator === undefined ? 0 : (nextNumber[block.dominator.position] += size) - size;
    block.lastDominated = block.number + size - 1;
    nextNumber[block.position] = block.number + 1;
  }
}

function outermost(loop: Loop): Loop {
  return loop.parent === undefined ? loop : outermost(loop.parent);
}

function findLoops(graph: Graph): void {
  const { blocks } = graph;
  graph.loops = [];
  for (let position = blocks.length - 1; position > 0; position--) {
    const header = blocks[position];
    const pending = header.predecessors.filter((other) => other.position >= position);
    if (pending.length === 0) continue;
    const loop = (header.loop = new Loop(header));
    graph.loops.push(loop);
    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      if (block.loop === undefined) {
        block.loop = loop;
        pending.push(...block.predecessors);
      } else if (outermost(block.loop) !== loop) {
        const inner = outermost(block.loop);
        inner.parent = loop;
        loop.isInnermost = false;
        pending.push(inner.preheader);
      }
    }
  }
  for (const block of blocks)
    for (let { loop } = block; loop !== undefined; loop = loop.parent) loop.blocks.push(block);
}

/** A phi with one value besides itself is that value, and one of boxes of one type can be bare. */
function simplifyPhis(graph: Graph): void {
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const block of graph.blocks) {
      for (const phi of block.phis) {
        if (phi.replacement !== undefined) continue;
        refresh(phi);
        const first = phi.inputs.find((input) => input !== phi) as Node;
        if (phi.inputs.every((input) => input === first || input === phi)) phi.replacement = first;
        else if (phi.isBoxed) unboxPhi(graph, phi, resolve(unboxed(first)).types);
        if (phi.replacement !== undefined) hasChanged = graph.hasLostPhis = true;
      }
    }
  }
}

function unboxPhi(graph: Graph, phi: Node, types: Types): void {
  const isAlike = (input: Node): boolean =>
    input === phi || (input.op === Low.Box && resolve(unboxed(input)).types === types);
  if (!phi.inputs.every(isAlike) || (types & (Types.Nullish | Types.Hole)) !== 0) return;
  const block = phi.block as Block;
  const bare = graph.newNode(Low.Phi, types, []);
  bare.inputs = phi.inputs.map((input) => (input === phi ? bare : unboxed(input)));
  phi.replacement = graph.newNode(Low.Box, Types.Any, [bare]);
  bare.block = phi.replacement.block = block;
  block.phis.push(bare);
  block.nodes.unshift(phi.replacement);
}

/** Brings all of the above up to date after a pass has cut edges. Of what it has replaced, only phis may still be used. */
export function analyse(graph: Graph): void {
  orderBlocks(graph);
  mergeBlocks(graph);
  simplifyPhis(graph);
  if (graph.hasLostPhis) applyReplacements(graph);
  findDominators(graph);
  findLoops(graph);
}
