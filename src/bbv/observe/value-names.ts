/** From the names of a context, which are slots, to the values that the IR shows. */
import type { Block, IrFunction, ValueId } from '../../ir/ir';
import type { Spot } from '../functions';
import type { Label } from './records';
import { labelIn } from './spots';

export class ValueNames {
  /** For each block of a function but the first, one that leads to it from nearer the entry. */
  private readonly predecessors = new Map<IrFunction, Block[]>();

  nameOf(spot: Spot, name: number): Label {
    const { frame } = spot;
    if (frame.parent !== undefined && name < frame.base) {
      return this.nameOf({ frame: frame.parent, block: frame.callBlock as Block, index: frame.callIndex }, name);
    }
    if (name >= frame.firstArgument) {
      return labelIn(frame, frame.argumentCount < 0 ? 'arguments.length' : `arguments[${name - frame.firstArgument}]`);
    }
    const value = this.valueIn(name - frame.base, spot);
    return labelIn(frame, value === undefined ? `slot ${name - frame.base}` : `v${value}`);
  }

  /** A live value keeps its slot, so on any path from the entry it is the last to be defined there. */
  private valueIn(slot: number, spot: Spot): ValueId | undefined {
    const { ir } = spot.frame.fn;
    const predecessors = this.predecessorsIn(ir);
    for (let block = spot.block; block !== undefined; block = predecessors[block.id]) {
      const passed = block === spot.block ? block.instructions.slice(0, spot.index) : block.instructions;
      const defined = [...block.parameters, ...passed.map(({ result }) => result)];
      const value = defined.findLast((each) => ir.slots[each] === slot);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  private predecessorsIn(ir: IrFunction): Block[] {
    let found = this.predecessors.get(ir);
    if (found !== undefined) return found;
    this.predecessors.set(ir, (found = []));
    for (const block of ir.blocks) {
      for (const edge of [...block.edges, block.handler]) if (edge) found[edge.target.id] ??= block;
    }
    return found;
  }
}
