/** Tidies what the builder made: drops unused values, removes needless blocks, and finds joins and loops. */
import { NO_VALUE, type Block, type Edge, type Instruction, type Operand, type ValueId } from './ir';
import { END, type Multimap, type Workspace } from './multimap';
import { Effect, Op, OPS } from './ops';

const IS_PURE = OPS.map(({ form, effects }) => form === 'value' && (effects & Effect.Lasting) === 0);

/** What the builder knows of each value. */
export interface BuiltValues {
  /** What it stands for: itself, unless it is a parameter that proved needless. */
  readonly aliases: readonly Operand[];
  /** Whether it is the result of a call that may be dropped if nothing uses it. */
  isOptional(value: ValueId): boolean;
}

/** Gives the blocks that remain. */
export function simplify(blocks: Block[], values: BuiltValues, work: Workspace): Block[] {
  dropUnused(blocks, findUsed(blocks, values, work), values);
  if (blocks.length === 1) return blocks;
  const remaining = shortenPaths(blocks, work);
  markJoinsAndLoops(remaining, work);
  return remaining;
}

export function resolveAlias(aliases: readonly Operand[], operand: Operand): Operand {
  let resolved = operand;
  while (resolved >= 0 && aliases[resolved] !== resolved) resolved = aliases[resolved];
  return resolved;
}

/** The handler's edge comes after the others. Undefined past the last. */
export function edgeAt({ edges, handler }: Block, index: number): Edge | undefined {
  return index < edges.length ? edges[index] : index === edges.length ? handler : undefined;
}

/** By id: the ids of the blocks that lead to each block, once for each edge. */
export function findPredecessors(blocks: readonly Block[], { predecessors }: Workspace): Multimap {
  predecessors.reset(blocks.length);
  for (let id = 0; id < blocks.length; id++) {
    for (let i = 0, edge; (edge = edgeAt(blocks[id], i)); i++) predecessors.add(edge.target.id, id);
  }
  return predecessors;
}

function isDroppable({ op, result }: Instruction, values: BuiltValues): boolean {
  return IS_PURE[op] || (op === Op.callLibrary && values.isOptional(result));
}

/** Gives 1 for each value that is used. It also resolves every operand. */
function findUsed(blocks: readonly Block[], values: BuiltValues, work: Workspace): Int32Array {
  const { aliases } = values;
  // For each value, the values that are needed if it is.
  const { inputs, pending } = work;
  inputs.reset(aliases.length);
  pending.length = 0;
  for (let id = 0; id < blocks.length; id++) {
    const block = blocks[id];
    for (let index = 0; index < block.instructions.length; index++) {
      const instruction = block.instructions[index];
      const { operands } = instruction;
      const mayGo = isDroppable(instruction, values);
      for (let i = 0; i < operands.length; i++) {
        const value = (operands[i] = resolveAlias(aliases, operands[i]));
        if (value >= 0 && mayGo) inputs.add(instruction.result, value);
        else if (value >= 0) pending.push(value);
      }
    }
    for (let index = 0, edge; (edge = edgeAt(block, index)); index++) {
      const { operands, target } = edge;
      const first = index < block.edges.length ? 0 : 1;
      for (let i = 0; i < operands.length; i++) {
        const value = (operands[i] = resolveAlias(aliases, operands[i]));
        if (value >= 0) inputs.add(target.parameters[first + i], value);
      }
    }
  }
  const used = work.table(0, aliases.length, 0);
  while (pending.length > 0) {
    const value = pending.pop();
    if (used[value] === 1) continue;
    used[value] = 1;
    for (let link = inputs.first(value); link !== END; link = inputs.next(link)) pending.push(inputs.item(link));
  }
  return used;
}

/** Keeps each item whose parameter is used. */
function retainUsed(list: number[], parameters: readonly ValueId[], first: number, used: Int32Array): void {
  let length = 0;
  for (let i = 0; i < list.length; i++) if (used[parameters[first + i]] === 1) list[length++] = list[i];
  if (length < list.length) list.length = length;
}

function dropUnused(blocks: Block[], used: Int32Array, values: BuiltValues): void {
  for (let id = 0; id < blocks.length; id++) {
    const block = blocks[id];
    const { instructions, handler } = block;
    let length = 0;
    for (let i = 0; i < instructions.length; i++) {
      const instruction = instructions[i];
      const isNeeded =
        instruction.result === NO_VALUE || used[instruction.result] === 1 || !isDroppable(instruction, values);
      if (isNeeded && length++ < i) instructions[length - 1] = instruction;
    }
    if (length < instructions.length) instructions.length = length;
    for (let index = 0, edge; (edge = edgeAt(block, index)); index++)
      retainUsed(edge.operands, edge.target.parameters, index < block.edges.length ? 0 : 1, used);
    if (handler !== undefined) used[handler.target.parameters[0]] = 1;
  }
  for (let id = 1; id < blocks.length; id++) retainUsed(blocks[id].parameters, blocks[id].parameters, 0, used);
}

function haveSameHandler({ handler: a }: Block, { handler: b }: Block): boolean {
  if (a === undefined || b === undefined) return a === b;
  return a.target === b.target && a.operands.every((operand, i) => operand === b.operands[i]);
}

/** Sends edges past blocks that only jump, and joins a block to the only one that jumps to it. */
function shortenPaths(blocks: Block[], work: Workspace): Block[] {
  const edgeCounts = work.table(0, blocks.length, 0);
  for (const block of blocks) for (let i = 0, edge; (edge = edgeAt(block, i)); i++) edgeCounts[edge.target.id]++;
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
      for (const edge of next.edges) edges.push(edge);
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

function markJoinsAndLoops(blocks: readonly Block[], work: Workspace): void {
  const predecessors = findPredecessors(blocks, work);
  const lastHeader = work.table(0, blocks.length, 0);
  const { pending } = work;
  const addPredecessors = (id: number, least: number): void => {
    for (let link = predecessors.first(id); link !== END; link = predecessors.next(link))
      if (predecessors.item(link) >= least) pending.push(predecessors.item(link));
  };
  for (const block of blocks) {
    const { id } = block;
    if (block.handler !== undefined) block.handler.target.isJoin = true;
    if (id === 0 || predecessors.next(predecessors.first(id)) === END) continue;
    block.isJoin = true;
    addPredecessors(id, id);
    if (pending.length === 0) continue;
    block.isLoopHeader = true;
    block.loopDepth++;
    lastHeader[id] = id;
    while (pending.length > 0) {
      const member = pending.pop();
      if (lastHeader[member] === id) continue;
      lastHeader[member] = id;
      blocks[member].loopDepth++;
      addPredecessors(member, 0);
    }
  }
}
