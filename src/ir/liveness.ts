/**
 * Liveness and slots. Each value is followed back from its uses to its definition, so the cost is the total length of
 * the live ranges. A definition comes before everything that it dominates, so giving each value a slot that is free
 * where it is defined keeps apart all values that are ever live together.
 */
import { NO_SLOT, NO_VALUE } from './ir';
import type { Block, IrFunction, Operand, Slot } from './ir';
import { forEachEdge, predecessorsOf } from './simplify';

const NOTHING: readonly never[] = [];

/** For each block, the values that are live on entry, its parameters aside. */
export function findLiveValues(blocks: readonly Block[], valueCount: number): number[][] {
  const liveIn = blocks.map((): number[] => []);
  if (blocks.length === 1) return liveIn;
  const homes = new Int32Array(valueCount);
  const distantUses = new Array<number[] | undefined>(valueCount);
  let id = 0;
  const use = ({ operands }: { operands: Operand[] }): void => {
    for (let i = 0; i < operands.length; i++) {
      const value = operands[i];
      if (value >= 0 && homes[value] !== id) (distantUses[value] ??= []).push(id);
    }
  };
  for (const block of blocks) {
    id = block.id;
    for (const parameter of block.parameters) homes[parameter] = id;
    for (const instruction of block.instructions) {
      use(instruction);
      if (instruction.result !== NO_VALUE) homes[instruction.result] = id;
    }
    forEachEdge(block, use);
  }
  const predecessors = predecessorsOf(blocks);
  const lastValue = new Int32Array(blocks.length).fill(NO_VALUE);
  for (let value = 0; value < valueCount; value++) {
    const pending = distantUses[value];
    if (pending === undefined) continue;
    lastValue[homes[value]] = value;
    while (pending.length > 0) {
      const next = pending.pop()!;
      if (lastValue[next] === value) continue;
      lastValue[next] = value;
      liveIn[next].push(value);
      const sources = predecessors[next];
      for (let i = 0; i < sources.length; i++) pending.push(sources[i]);
    }
  }
  return liveIn;
}

/** Fills in `slots`, `slotCount`, every `dead` and each handler's `live`. */
export function computeLiveness(ir: IrFunction, valueCount: number): void {
  const liveIn = findLiveValues(ir.blocks, valueCount);
  const slots = new Array<Slot>(valueCount).fill(NO_SLOT);
  /** Equal to `stamp` for the values in the set being worked on. */
  const marks = new Int32Array(valueCount);
  let stamp = 0;
  /** The value in each slot, or NO_VALUE. */
  const occupants: number[] = [];
  let lowestFree = 0;

  const markAll = (values: readonly Operand[]): void => {
    for (let i = 0; i < values.length; i++) if (values[i] >= 0) marks[values[i]] = stamp;
  };
  const place = (value: number): void => {
    if (marks[value] !== stamp) return;
    while (lowestFree < occupants.length && occupants[lowestFree] !== NO_VALUE) lowestFree++;
    occupants[lowestFree] = value;
    slots[value] = lowestFree as Slot;
  };

  for (const block of ir.blocks) {
    const { instructions, edges, handler } = block;
    const last = instructions.length - 1;

    // Backwards: an operand dies at the last instruction that uses it. `dead` holds values until the next step.
    stamp++;
    forEachEdge(block, ({ target, operands }) => {
      markAll(operands);
      markAll(liveIn[target.id]);
    });
    markAll(instructions[last].operands);
    for (let index = last - 1; index >= 0; index--) {
      const { operands } = instructions[index];
      let dying: number[] | undefined;
      for (let i = 0; i < operands.length; i++) {
        const value = operands[i];
        if (value < 0 || marks[value] === stamp) continue;
        marks[value] = stamp;
        if (dying === undefined) dying = [value];
        else dying.push(value);
      }
      if (dying !== undefined) instructions[index].dead = dying as Slot[];
    }

    // Forwards: a result never takes the slot of one of its own operands.
    occupants.fill(NO_VALUE);
    lowestFree = 0;
    for (const value of liveIn[block.id]) occupants[slots[value]] = value;
    for (const parameter of block.parameters) place(parameter);
    for (const instruction of instructions) {
      if (instruction.result !== NO_VALUE) place(instruction.result);
      const dead = instruction.dead as Slot[];
      for (let i = 0; i < dead.length; i++) {
        const slot = (dead[i] = slots[dead[i]]);
        occupants[slot] = NO_VALUE;
        if (slot < lowestFree) lowestFree = slot;
      }
    }

    for (const edge of edges) {
      stamp++;
      markAll(liveIn[edge.target.id]);
      const dead: Slot[] = [];
      for (let slot = 0 as Slot; slot < occupants.length; slot++) {
        const value = occupants[slot];
        if (value !== NO_VALUE && marks[value] !== stamp) dead.push(slot);
      }
      edge.dead = dead.length > 0 ? dead : NOTHING;
    }
    if (handler !== undefined && handler.target.live.length === 0) {
      handler.target.live = liveIn[handler.target.id].map((value) => slots[value]);
    }
  }
  ir.slots = slots;
  ir.slotCount = occupants.length;
}
