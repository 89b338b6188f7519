/** Tidies what the builder made: drops unused values, removes needless blocks, and finds joins and loops. */
import { NO_VALUE } from './ir';
import type { Block, Edge, Instruction, Operand, ValueId } from './ir';
import { Effect, Op, OPS } from './ops';

const IS_PURE = OPS.map(({ form, effects }) => form === 'value' && (effects & Effect.Lasting) === 0);

/** Gives the blocks that remain. `resolve` maps an operand to the one that it stands for. */
export function simplify(
  blocks: Block[],
  valueCount: number,
  resolve: (operand: Operand) => Operand,
  optionalCalls: ReadonlySet<ValueId>,
): Block[] {
  const isDroppable = ({ op, result }: Instruction): boolean =>
    IS_PURE[op] || (op === Op.callLibrary && optionalCalls.has(result));
  dropUnused(blocks, findUsed(blocks, valueCount, resolve, isDroppable), isDroppable);
  if (blocks.length === 1) return blocks;
  const remaining = shortenPaths(blocks);
  markJoinsAndLoops(remaining);
  return remaining;
}

/** Visits the edges that leave a block, with the index of the parameter that each one's first operand sets. */
export function forEachEdge(block: Block, visit: (edge: Edge, firstParameter: number) => void): void {
  for (const edge of block.edges) visit(edge, 0);
  if (block.handler !== undefined) visit(block.handler, 1);
}

/** The ids of the blocks that lead to each block, once for each edge. */
export function predecessorsOf(blocks: readonly Block[]): number[][] {
  const predecessors = blocks.map((): number[] => []);
  for (const block of blocks) forEachEdge(block, ({ target }) => predecessors[target.id].push(block.id));
  return predecessors;
}

function findUsed(
  blocks: readonly Block[],
  valueCount: number,
  resolve: (operand: Operand) => Operand,
  isDroppable: (instruction: Instruction) => boolean,
): Uint8Array {
  /** For each value, the operands that are needed if it is. */
  const inputs = new Array<Operand[] | undefined>(valueCount);
  const pending: Operand[] = [];
  const noteEdge = ({ target, operands }: Edge, firstParameter: number): void => {
    for (let i = 0; i < operands.length; i++) {
      (inputs[target.parameters[firstParameter + i]] ??= []).push((operands[i] = resolve(operands[i])));
    }
  };
  for (const block of blocks) {
    for (const instruction of block.instructions) {
      const { operands } = instruction;
      for (let i = 0; i < operands.length; i++) operands[i] = resolve(operands[i]);
      if (isDroppable(instruction)) inputs[instruction.result] = operands;
      else for (let i = 0; i < operands.length; i++) pending.push(operands[i]);
    }
    forEachEdge(block, noteEdge);
  }
  const used = new Uint8Array(valueCount);
  while (pending.length > 0) {
    const value = pending.pop()!;
    if (value < 0 || used[value]) continue;
    used[value] = 1;
    const operands = inputs[value];
    if (operands !== undefined) for (let i = 0; i < operands.length; i++) pending.push(operands[i]);
  }
  return used;
}

function retain<T>(list: T[], keep: (item: T, index: number) => boolean): void {
  let length = 0;
  for (let i = 0; i < list.length; i++) if (keep(list[i], i)) list[length++] = list[i];
  if (length < list.length) list.length = length;
}

function dropUnused(blocks: Block[], used: Uint8Array, isDroppable: (instruction: Instruction) => boolean): void {
  const isNeeded = (instruction: Instruction): boolean =>
    instruction.result === NO_VALUE || used[instruction.result] === 1 || !isDroppable(instruction);
  const trimEdge = ({ target, operands }: Edge, firstParameter: number): void => {
    if (operands.length > 0) retain(operands, (_, i) => used[target.parameters[firstParameter + i]] === 1);
  };
  for (const block of blocks) {
    retain(block.instructions, isNeeded);
    forEachEdge(block, trimEdge);
    if (block.handler !== undefined) used[block.handler.target.parameters[0]] = 1;
  }
  const isUsed = (parameter: ValueId): boolean => used[parameter] === 1;
  for (let id = 1; id < blocks.length; id++) retain(blocks[id].parameters, isUsed);
}

function haveSameHandler({ handler: a }: Block, { handler: b }: Block): boolean {
  if (a === undefined || b === undefined) return a === b;
  return a.target === b.target && a.operands.every((operand, i) => operand === b.operands[i]);
}

/** Sends edges past blocks that only jump, and joins a block to the only one that jumps to it. */
function shortenPaths(blocks: Block[]): Block[] {
  const edgeCounts = new Int32Array(blocks.length);
  const countEdge = ({ target }: Edge): number => edgeCounts[target.id]++;
  for (const block of blocks) forEachEdge(block, countEdge);
  const isPlain = (block: Block): boolean => edgeCounts[block.id] === 1 && block.parameters.length === 0;
  const remaining: Block[] = [];
  for (const block of blocks) {
    if (block.id > 0 && edgeCounts[block.id] === 0) continue;
    remaining.push(block);
    const { instructions, edges } = block;
    while (edges.length === 1 && isPlain(edges[0].target) && haveSameHandler(block, edges[0].target)) {
      const next = edges.pop()!.target;
      edgeCounts[next.id] = 0;
      instructions.pop();
      for (const instruction of next.instructions) instructions.push(instruction);
      edges.push(...next.edges);
    }
    const { result } = instructions[instructions.length - 1];
    for (let i = 0; i < edges.length; i++) {
      for (let next = edges[i].target; isPlain(next) && next.instructions[0].op === Op.jump; next = edges[i].target) {
        // The result of an attempt is not an operand of its own edge.
        if (next.handler !== undefined || (result !== NO_VALUE && next.edges[0].operands.includes(result))) break;
        edgeCounts[next.id] = 0;
        edges[i] = next.edges[0];
      }
    }
  }
  remaining.forEach((block, id) => (block.id = id));
  return remaining;
}

function markJoinsAndLoops(blocks: readonly Block[]): void {
  const predecessors = predecessorsOf(blocks);
  const lastHeader = new Int32Array(blocks.length);
  for (const block of blocks) {
    const { id } = block;
    if (block.handler !== undefined) block.handler.target.isJoin = true;
    if (predecessors[id].length < 2) continue;
    block.isJoin = true;
    const pending = predecessors[id].filter((predecessor) => predecessor >= id);
    if (pending.length === 0) continue;
    block.isLoopHeader = true;
    block.loopDepth++;
    lastHeader[id] = id;
    while (pending.length > 0) {
      const member = pending.pop()!;
      if (lastHeader[member] === id) continue;
      lastHeader[member] = id;
      blocks[member].loopDepth++;
      for (const predecessor of predecessors[member]) pending.push(predecessor);
    }
  }
}
