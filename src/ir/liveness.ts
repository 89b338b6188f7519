/**
 * Liveness and slots. Each value is followed back from its uses to its definition, so the cost is the total length of
 * the live ranges. A definition comes before everything that it dominates, so giving each value a slot that is free
 * where it is defined keeps apart all values that are ever live together.
 */
import type { IntList } from './int-list';
import { NO_SLOT, NO_VALUE, type Block, type IrFunction, type Operand, type Slot } from './ir';
import { END, Workspace, type Multimap } from './multimap';
import { edgeAt, findPredecessors } from './simplify';

const SHARED_SLOTS = 20;
/** By their first slot and their last. */
const SHORT_LISTS: readonly (readonly Slot[])[] = Array.from({ length: SHARED_SLOTS ** 2 }, (_, index) => {
  const [first, last] = [Math.floor(index / SHARED_SLOTS), index % SHARED_SLOTS] as Slot[];
  return first === last ? [first] : [first, last];
});

/** By id: the values that are live on entry to each block, its parameters aside. */
function findLiveIn(blocks: readonly Block[], valueCount: number, work: Workspace): Multimap {
  const { liveIn, inputs: distantUses, pending } = work;
  liveIn.reset(blocks.length);
  if (blocks.length === 1) return liveIn;
  const homes = work.table(0, valueCount, 0);
  distantUses.reset(valueCount);
  const use = (operands: readonly Operand[], id: number): void => {
    for (let i = 0; i < operands.length; i++)
      if (operands[i] >= 0 && homes[operands[i]] !== id) distantUses.add(operands[i], id);
  };
  for (let id = 0; id < blocks.length; id++) {
    const block = blocks[id];
    const { parameters, instructions } = block;
    for (let i = 0; i < parameters.length; i++) homes[parameters[i]] = id;
    for (let i = 0; i < instructions.length; i++) {
      const { operands, result } = instructions[i];
      use(operands, id);
      if (result !== NO_VALUE) homes[result] = id;
    }
    for (let i = 0, edge; (edge = edgeAt(block, i)); i++) use(edge.operands, id);
  }

  const predecessors = findPredecessors(blocks, work);
  const lastValue = work.table(1, blocks.length, NO_VALUE);
  // Backwards, so that each list comes out in ascending order.
  for (let value = valueCount - 1; value >= 0; value--) {
    for (let link = distantUses.first(value); link !== END; link = distantUses.next(link))
      pending.push(distantUses.item(link));
    lastValue[homes[value]] = value;
    while (pending.length > 0) {
      const next = pending.pop();
      if (lastValue[next] === value) continue;
      lastValue[next] = value;
      liveIn.add(next, value);
      for (let link = predecessors.first(next); link !== END; link = predecessors.next(link))
        pending.push(predecessors.item(link));
    }
  }
  return liveIn;
}

function listOf(lists: Multimap, key: number): number[] {
  const list: number[] = [];
  for (let link = lists.first(key); link !== END; link = lists.next(link)) list.push(lists.item(link));
  return list;
}

/** For each block, the values that are live on entry, its parameters aside. */
export function findLiveValues(blocks: readonly Block[], valueCount: number): number[][] {
  const liveIn = findLiveIn(blocks, valueCount, new Workspace());
  return blocks.map(({ id }) => listOf(liveIn, id));
}

/** Gives slots to the values of one function, a block at a time. */
class SlotChooser {
  readonly slots: Slot[];
  slotCount = 0;
  private readonly liveIn: Multimap;
  /** Equal to `stamp` for the values in the set being worked on. */
  private readonly marks: Int32Array;
  private stamp = 0;
  /** The value in each slot, or NO_VALUE. */
  private readonly occupants: Int32Array;
  private lowestFree = 0;
  /** The index of the instruction of the block in hand at which a value dies, or -1. */
  private readonly diesAt: Int32Array;
  private readonly gathered: IntList;

  constructor(blocks: readonly Block[], valueCount: number, work: Workspace) {
    this.liveIn = findLiveIn(blocks, valueCount, work);
    this.slots = new Array<Slot>(valueCount).fill(NO_SLOT);
    this.marks = work.table(0, valueCount, 0);
    this.occupants = work.table(1, valueCount, NO_VALUE);
    this.diesAt = work.table(2, valueCount, -1);
    this.gathered = work.pending;
  }

  visit(block: Block): void {
    const { slots, occupants, liveIn, diesAt } = this;
    const { instructions, parameters, edges, handler } = block;
    this.findDeaths(block);

    // A result never takes the slot of one of its own operands.
    for (let slot = 0; slot < this.slotCount; slot++) occupants[slot] = NO_VALUE;
    this.lowestFree = 0;
    for (let link = liveIn.first(block.id); link !== END; link = liveIn.next(link))
      occupants[slots[liveIn.item(link)]] = liveIn.item(link);
    for (let i = 0; i < parameters.length; i++) this.place(parameters[i]);
    for (let index = 0; index < instructions.length; index++) {
      const instruction = instructions[index];
      const { operands, result } = instruction;
      if (result !== NO_VALUE) this.place(result);
      for (let i = 0; i < operands.length; i++) {
        const value = operands[i];
        if (value < 0 || diesAt[value] !== index || occupants[slots[value]] !== value) continue;
        occupants[slots[value]] = NO_VALUE;
        if (slots[value] < this.lowestFree) this.lowestFree = slots[value];
        this.gathered.push(slots[value]);
      }
      if (this.gathered.length > 0) instruction.dead = this.takeGathered();
    }

    for (let i = 0; i < edges.length; i++) {
      this.stamp++;
      this.markLiveIn(edges[i].target);
      for (let slot = 0; slot < this.slotCount; slot++) {
        if (occupants[slot] !== NO_VALUE && this.marks[occupants[slot]] !== this.stamp) this.gathered.push(slot);
      }
      if (this.gathered.length > 0) edges[i].dead = this.takeGathered();
    }
    if (handler !== undefined && handler.target.live.length === 0)
      handler.target.live = listOf(liveIn, handler.target.id).map((value) => slots[value]);
  }

  /** Marks all that the block uses, and sets `diesAt` for those values. */
  private findDeaths(block: Block): void {
    const { marks, diesAt } = this;
    const { instructions } = block;
    const stamp = ++this.stamp;
    for (let i = 0, edge; (edge = edgeAt(block, i)); i++) {
      this.markOperands(edge.operands, -1);
      for (let link = this.liveIn.first(edge.target.id); link !== END; link = this.liveIn.next(link)) {
        marks[this.liveIn.item(link)] = stamp;
        diesAt[this.liveIn.item(link)] = -1;
      }
    }
    const last = instructions.length - 1;
    for (let index = last; index >= 0; index--)
      this.markOperands(instructions[index].operands, index === last ? -1 : index);
  }

  private markOperands(operands: readonly Operand[], index: number): void {
    for (let i = 0; i < operands.length; i++) {
      const value = operands[i];
      if (value < 0 || this.marks[value] === this.stamp) continue;
      this.marks[value] = this.stamp;
      this.diesAt[value] = index;
    }
  }

  private markLiveIn({ id }: Block): void {
    const { liveIn } = this;
    for (let link = liveIn.first(id); link !== END; link = liveIn.next(link))
      this.marks[liveIn.item(link)] = this.stamp;
  }

  private place(value: number): void {
    if (this.marks[value] !== this.stamp) return;
    while (this.occupants[this.lowestFree] !== NO_VALUE) this.lowestFree++;
    this.occupants[this.lowestFree] = value;
    this.slots[value] = this.lowestFree as Slot;
    if (this.lowestFree >= this.slotCount) this.slotCount = this.lowestFree + 1;
  }

  /** Most lists have one slot or two, and those of low slots are shared. */
  private takeGathered(): readonly Slot[] {
    const { words, length } = this.gathered;
    this.gathered.length = 0;
    if (length <= 2 && words[0] < SHARED_SLOTS && words[length - 1] < SHARED_SLOTS)
      return SHORT_LISTS[words[0] * SHARED_SLOTS + words[length - 1]];
    const list = new Array<Slot>(length);
    for (let i = 0; i < length; i++) list[i] = words[i] as Slot;
    return list;
  }
}

/** Fills in `slots`, `slotCount`, every `dead` and each handler's `live`. */
export function computeLiveness(ir: IrFunction, valueCount: number, work: Workspace): void {
  const chooser = new SlotChooser(ir.blocks, valueCount, work);
  for (const block of ir.blocks) chooser.visit(block);
  ir.slots = chooser.slots;
  ir.slotCount = chooser.slotCount;
}
