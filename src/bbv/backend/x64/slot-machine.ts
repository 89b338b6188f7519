/**
 * What cold code is made of. Each live value is boxed in the stack slot that has its name's number, and an op works in
 * an accumulator, rax. Operands are the IR's own.
 */
import { Alu, Condition, JUMP_SIZE, Reg } from '../../../asm';
import { NO_SLOT, NO_VALUE, Parameter, type Edge, type Instruction, type Operand, type ValueId } from '../../../ir/ir';
import { Tag, Types, type Boxed } from '../../../runtime/view';
import { Context, FIRST_XMM, Origin, TAG_OFFSET, UNDEFINED, Value } from '../../context';
import type { CompiledFunction, Entry, Inputs, Resumption } from '../../functions';
import { ExitKind } from '../exit-table';
import { savedNameOffset, type Relation, type Test } from '../operands';
import { inCell, incomingAddress, incomingAt, outgoingAddress, slotAddress } from './addresses';
import { Generic, NATIVE_ARGUMENTS, RECEIVER_REGISTERS, Resuming, SCRATCH, SCRATCH_XMM, xmmOf } from './conventions';
import { compareForEquality, truncateAndBack } from './doubles';
import { holdsIf } from './exits';
import { Family, type Tools } from './family';
import type { Frames } from './frames';
import type { Memory } from './memory';
import type { Routines } from './routines';
import { CONDITIONS } from './tests';

const ACCUMULATOR = Generic.Result;

/** After the names come the count of arguments, and the arguments of calls. */
export function coldFrameSlots({ ir, maxOperands }: CompiledFunction): number {
  return Context.frameSizeFor(ir.slotCount + 1 + maxOperands);
}

export class SlotMachine extends Family {
  constructor(
    tools: Tools,
    private readonly memory: Memory,
    private readonly frames: Frames,
    private readonly routines: Routines,
  ) {
    super(tools);
  }

  /** As the generic entry point. */
  enter(): void {
    const { asm } = this;
    const { blocks, slots, slotCount, readsArguments } = this.cursor.frame.fn.ir;
    const { parameters } = blocks[0];
    this.emitPrologue();
    for (let index = 0; index < parameters.length; index++) {
      const slot = slots[parameters[index]];
      if (slot === NO_SLOT) continue;
      if (index === Parameter.Callee) this.box(Generic.Callee, Tag.Object);
      if (index >= Parameter.First) {
        asm.mov64(SCRATCH, this.code.tagBits(Tag.Undefined));
        asm.aluImm32(Alu.Cmp, Generic.Count, index - Parameter.First);
        asm.cmov64(Condition.Above, SCRATCH, incomingAddress(index - Parameter.First));
      }
      asm.store64(slotAddress(slot), RECEIVER_REGISTERS[index] ?? SCRATCH);
    }
    if (readsArguments) {
      this.box(Generic.Count, Tag.Int32);
      asm.store64(slotAddress(slotCount), Generic.Count);
    }
    this.frames.countRun();
  }

  /** Counts a turn of a loop, which leaves by the exit once the function has grown warm. */
  countIteration(exit: Resumption): void {
    const stub = this.exits.newStub(exit);
    stub.jumpEnd = this.code.outlined.jump(stub.address);
    this.frames.countRun(stub.jumpEnd - JUMP_SIZE);
  }

  /** These leave their result in the accumulator. */
  loadArgumentCount(): void {
    this.asm.mov64(ACCUMULATOR, slotAddress(this.cursor.frame.fn.ir.slotCount));
  }

  loadArgument(index: Operand): void {
    this.loadPayload(ACCUMULATOR, index);
    this.asm.mov64(ACCUMULATOR, incomingAt(ACCUMULATOR));
  }

  loadValue(cell: Operand, offset: number): void {
    this.loadPayload(ACCUMULATOR, cell);
    this.asm.mov64(ACCUMULATOR, inCell(ACCUMULATOR, offset));
  }

  loadReference(cell: Operand, offset: number): void {
    this.loadPayload(ACCUMULATOR, cell);
    this.asm.mov32(ACCUMULATOR, inCell(ACCUMULATOR, offset));
    this.box(ACCUMULATOR, Tag.Cell);
  }

  add(operands: readonly Operand[], subtracts: boolean): void {
    this.alu(subtracts ? Alu.Sub : Alu.Add, operands);
    this.box(ACCUMULATOR, Tag.Int32);
  }

  allocateHoles(count: number): void {
    this.asm.movImm32(NATIVE_ARGUMENTS[0], count);
    this.exits.callHelper('allocateHoles');
    this.exits.recordColdCall();
    this.asm.mov32(ACCUMULATOR, ACCUMULATOR);
    this.box(ACCUMULATOR, Tag.Cell);
  }

  /** Calls an entry point with these arguments, and then one more constant if it is given. */
  callShared(entry: Entry, operands: readonly Operand[], last: Boxed | undefined): void {
    const inputs = entry.inputs as Inputs;
    for (let index = 0; index < inputs.length; index++) {
      const input = inputs[index];
      if (input === undefined || input.constant !== undefined) continue;
      const position = index - Parameter.First;
      const constant = position === operands.length && last !== undefined ? last : UNDEFINED;
      if (position >= 0 && position < operands.length) {
        if (input.isBoxed) this.load(input.register, operands[position]);
        else this.loadPayload(input.register, operands[position]);
      } else if (input.isBoxed) this.registers.boxConstant(input.register, constant);
      else this.asm.movImm32(input.register, constant.payload);
    }
    this.asm.call(entry.address);
    this.exits.recordColdCall(entry);
  }

  callValue(operands: readonly Operand[]): void {
    const { asm, code } = this;
    for (let index = 0; index < operands.length; index++) {
      this.load(RECEIVER_REGISTERS[index] ?? SCRATCH, operands[index]);
      if (index >= Parameter.First) asm.store64(outgoingAddress(index - Parameter.First), SCRATCH);
    }
    this.tests.countTypeTest(Origin.ColdCode);
    code.countEvent('unknownCall');
    asm.movImm32(Generic.Count, operands.length - Parameter.First);
    asm.call(this.routines.coldCall);
    this.exits.recordColdCall();
    code.countEvent('unknownReturn');
  }

  /** From the accumulator, if the result has a name. */
  storeResult(result: ValueId, from: Reg = ACCUMULATOR): void {
    const slot = result === NO_VALUE ? NO_SLOT : this.cursor.frame.slots[result];
    if (slot !== NO_SLOT) this.asm.store64(slotAddress(slot), from);
  }

  /** Of the accumulator. */
  isTrue(): Test {
    this.asm.test32(ACCUMULATOR, ACCUMULATOR);
    return holdsIf(Condition.NotEqual);
  }

  compare(operands: readonly Operand[], relation: Relation): Test {
    this.alu(Alu.Cmp, operands);
    return holdsIf(CONDITIONS[relation]);
  }

  /** Stores a double as an int32, and holds if that lost nothing. */
  toExactInt(result: ValueId, x: Operand): Test {
    const { asm } = this;
    const double = xmmOf(FIRST_XMM);
    this.load(ACCUMULATOR, x);
    asm.bitsToDouble(double, ACCUMULATOR);
    truncateAndBack(asm, ACCUMULATOR, double);
    this.box(ACCUMULATOR, Tag.Int32);
    this.storeResult(result);
    return holdsIf(compareForEquality(asm, SCRATCH_XMM, double));
  }

  /** An operand as the versioner's own tests take it. */
  operandAsValue(operand: Operand): Value {
    if (operand < 0) return this.cursor.valueOf(operand);
    const value = Value.from(Origin.ColdCode, Types.Any);
    value.slot = this.cursor.frame.slots[operand];
    return value;
  }

  /** Sets the parameters of an edge's target, from this one on, all at once. */
  pass({ operands, target }: Edge, firstParameter: number): void {
    const { asm } = this;
    const { slots } = this.cursor.frame;
    const waiting: number[] = [];
    for (let index = 0; index < operands.length; index++) {
      const slot = slots[target.parameters[firstParameter + index]];
      if (slot === NO_SLOT || (operands[index] >= 0 && slots[operands[index]] === slot)) continue;
      if (waiting.length > 0) asm.push(SCRATCH);
      this.load(SCRATCH, operands[index]);
      waiting.push(slot);
    }
    if (waiting.length > 0) asm.store64(slotAddress(waiting.pop() as number), SCRATCH);
    while (waiting.length > 0) asm.popTo(slotAddress(waiting.pop() as number));
  }

  /** The exception is in the accumulator. */
  catch(handler: Edge): void {
    this.asm.lea64(Reg.rsp, slotAddress(coldFrameSlots(this.cursor.frame.fn) - 1));
    this.pass(handler, 1);
    this.storeResult(handler.target.parameters[0]);
  }

  return(operand: Operand): void {
    this.load(ACCUMULATOR, operand);
    this.frames.emitEpilogue();
    this.cursor.stop();
  }

  throw(operand: Operand): void {
    this.load(ACCUMULATOR, operand);
    this.exits.emit(this.asm, { kind: ExitKind.Throw });
    this.exits.recordColdCall();
    this.cursor.stop();
  }

  /** Saves these names, returns, and on being resumed loads them again. */
  suspend({ operands, result }: Instruction, names: ReadonlySet<number>, marksCards: boolean): void {
    const { asm } = this;
    const coroutine = inCell(Resuming.Frame, 0);
    this.loadPayload(Resuming.Frame, operands[0]);
    for (const name of names) {
      asm.mov64(SCRATCH, slotAddress(name));
      asm.store64(coroutine.plus(savedNameOffset(name)), SCRATCH);
    }
    if (marksCards) this.memory.markCards(coroutine, savedNameOffset(this.cursor.frame.end));
    this.frames.emitSuspension(coroutine, () => this.load(ACCUMULATOR, operands[1]));
    this.emitPrologue();
    for (const name of names) {
      asm.mov64(SCRATCH, coroutine.plus(savedNameOffset(name)));
      asm.store64(slotAddress(name), SCRATCH);
      // As a double, the entry keeps nothing alive.
      asm.storeImm32(coroutine.plus(savedNameOffset(name) + TAG_OFFSET), 0);
    }
    this.storeResult(result, Resuming.Sent);
  }

  private emitPrologue(): void {
    const { fn } = this.cursor.frame;
    // An edge may push as many values as there are slots.
    this.frames.emitPrologue(coldFrameSlots(fn), fn.ir.slotCount);
  }

  private load(to: Reg, operand: Operand): void {
    if (operand >= 0) this.asm.mov64(to, slotAddress(this.cursor.frame.slots[operand]));
    else this.registers.boxConstant(to, this.cursor.literal(operand));
  }

  private loadPayload(to: Reg, operand: Operand): void {
    if (operand >= 0) this.asm.mov32(to, slotAddress(this.cursor.frame.slots[operand]));
    else this.asm.movImm32(to, this.cursor.literal(operand).payload);
  }

  private alu(op: Alu, operands: readonly Operand[]): void {
    this.loadPayload(ACCUMULATOR, operands[0]);
    this.loadPayload(SCRATCH, operands[1]);
    this.asm.alu32(op, ACCUMULATOR, SCRATCH);
  }

  private box(payload: Reg, tag: Tag): void {
    this.asm.alu64(Alu.Or, payload, this.code.tagBits(tag));
  }
}
