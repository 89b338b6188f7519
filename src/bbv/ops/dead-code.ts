/**
 * Arithmetic whose result nothing can observe. An operator may run the program's code, so lowering cannot drop it; but
 * once its operands are known to be numbers it has no effect, and any number will do for its result.
 */
import { NO_VALUE, type Instruction, type IrFunction, type Library, type Operand } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { Types } from '../../runtime/view';
import type { Cursor, InlineFrame } from '../functions';

const NUMERIC_OPERATORS = (
  'add subtract multiply divide modulo addTruncated subtractTruncated divideTruncated negate increment decrement ' +
  'bitAnd bitOr bitXor bitNot shiftLeft shiftRight shiftRightUnsigned shiftRightUnsignedTruncated'
).split(' ');

export class DeadCode {
  private operators: Set<number> | undefined = undefined;
  private readonly observed = new Map<InlineFrame, Uint8Array>();

  constructor(private readonly library: Library) {}

  canDrop(cursor: Cursor): boolean {
    const { instruction } = cursor;
    if (!this.isNumeric(instruction) || this.observedIn(cursor.frame)[instruction.result] === 1) return false;
    return instruction.operands.every((operand) => (cursor.valueOf(operand).types & ~Types.Number) === 0);
  }

  private isNumeric({ op, immediate, result }: Instruction): boolean {
    this.operators ??= new Set(NUMERIC_OPERATORS.map((name) => this.library.functionIndex(name)));
    return op === Op.callLibrary && result !== NO_VALUE && this.operators.has(immediate);
  }

  /** For each value of a frame, 1 if anything but dead arithmetic depends on it. */
  private observedIn(frame: InlineFrame): Uint8Array {
    let observed = this.observed.get(frame);
    if (observed === undefined) {
      const { parent } = frame;
      const isResultObserved =
        parent === undefined || parent.fn.isLibrary || this.observedIn(parent)[frame.call.result] === 1;
      this.observed.set(frame, (observed = this.findObserved(frame.fn.ir, isResultObserved)));
    }
    return observed;
  }

  private findObserved(ir: IrFunction, isResultObserved: boolean): Uint8Array {
    const sources: Operand[][] = [];
    const pending: Operand[] = [];
    for (const block of ir.blocks) {
      for (const instruction of block.instructions) {
        if (this.isNumeric(instruction)) sources[instruction.result] = instruction.operands;
        else if (instruction.op !== Op.return || isResultObserved)
          for (const id of instruction.operands) pending.push(id);
      }
      for (const { operands, target } of block.edges) {
        operands.forEach((operand, index) => (sources[target.parameters[index]] ??= []).push(operand));
      }
      for (const id of block.handler?.operands ?? []) pending.push(id);
    }
    const observed = new Uint8Array(ir.slots.length);
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (id < 0 || observed[id] === 1) continue;
      observed[id] = 1;
      for (const source of sources[id] ?? []) pending.push(source);
    }
    return observed;
  }
}
