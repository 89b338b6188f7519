/** The callee's side of the calling conventions: making a frame, reading arguments, and leaving. */
import { Alu, Condition, indexed, Reg, type Address } from '../../../asm';
import { NO_SLOT, Parameter, type ValueId } from '../../../ir/ir';
import { State, Tag, Types } from '../../../runtime/view';
import { entryOffset, Origin, REF_SIZE, TAG_OFFSET, UNDEFINED, Value, VALUE_SHIFT, VALUE_SIZE } from '../../context';
import type { Inputs } from '../../functions';
import type { FrameOps } from '../backend';
import { ExitKind } from '../exit-table';
import { not } from '../operands';
import { incomingAddress, incomingAt, outgoingAddress, stateAddress } from './addresses';
import { Generic, RECEIVER_REGISTERS, Resuming, SCRATCH, tagWord } from './conventions';
import { conditionOf } from './exits';
import { Family, type Tools } from './family';
import type { Routines } from './routines';

/** A frame grows with no further check, into the slack below the limit. One that may outgrow this checks for all of it. */
const UNCHECKED_SLOTS = 1024;
/** These keep the start of a function, and of resumed code, in one piece: a patch may overwrite the first. */
const PROLOGUE_ROOM = 24;
const RESUME_ROOM = 32;
const MAX_ARGUMENT_COUNT = 1 << 28;

export const RESUME_OFFSET = entryOffset(0);
const OWNER_OFFSET = entryOffset(1);

export class Frames extends Family implements FrameOps {
  constructor(
    tools: Tools,
    private readonly routines: Routines,
  ) {
    super(tools);
  }

  enter(inputs: Inputs | undefined): void {
    const { context, frame } = this.cursor;
    this.emitVersionedPrologue();
    if (inputs === undefined) {
      this.receiveGenerically();
    } else {
      const received = inputs.map((input) => input && this.receive(input));
      frame.bindInputs(context, received);
      // A call through a table passes inputs that the function may not use.
      for (const value of received) if (value?.uses === 0) context.displace(value);
    }
    this.countRun();
  }

  /** For an entry into the middle of a function, which is no safe point. */
  enterMidway(inputs: Inputs, names: readonly number[]): void {
    const { context } = this.cursor;
    this.emitVersionedPrologue(true);
    names.forEach((name, index) => context.bind(name, this.receive(inputs[index] as Value)));
  }

  loadArgument(result: Value, index: Value, known: readonly Value[] | undefined): void {
    const { asm, registers } = this;
    const position = registers.payload(index);
    const to = registers.assign(result);
    registers.reserveOutgoing(known?.length ?? 0);
    known?.forEach((value, place) => registers.storeBoxed(outgoingAddress(place), value));
    asm.mov64(to, known ? indexed(Reg.rsp, position, VALUE_SHIFT, 0) : incomingAt(position));
  }

  return(value: Value): void {
    this.registers.boxInto(Generic.Result, value);
    this.emitEpilogue();
    this.cursor.stop();
  }

  throw(exception: Value): void {
    const { cursor, exits } = this;
    this.registers.boxInto(Generic.Result, exception);
    exits.emitInline({ kind: ExitKind.Throw });
    // No frame here has a handler, so the record is only for a stack trace.
    cursor.context.truncate(0);
    cursor.context.loads.clear();
    exits.recordCall(cursor.here({ kind: 'caught' }));
    cursor.stop();
  }

  suspend(coroutine: Address, value: Value): void {
    this.emitSuspension(coroutine, () => this.registers.boxInto(Generic.Result, value));
  }

  reenter(coroutine: Value, sent: Value): void {
    this.emitVersionedPrologue();
    this.cursor.context.place(coroutine, Resuming.Frame);
    this.cursor.context.place(sent, Resuming.Sent);
  }

  /** Makes a frame, and checks that the stack has room for it and for as many more slots as it may grow by. */
  emitPrologue(slots: number, moreSlots: number, isStep = this.cursor.frame.fn.isLibraryStep): void {
    const { asm } = this;
    const spareSlots = moreSlots > UNCHECKED_SLOTS ? moreSlots : 0;
    asm.reserve(PROLOGUE_ROOM);
    asm.push(Reg.rbp);
    asm.mov64(Reg.rbp, Reg.rsp);
    asm.aluImm64(Alu.Sub, Reg.rsp, VALUE_SIZE * slots);
    if (spareSlots > 0) asm.lea64(SCRATCH, outgoingAddress(-spareSlots));
    const limit = isStep ? State.libraryStackLimit : State.stackLimit;
    asm.alu64(Alu.Cmp, spareSlots > 0 ? SCRATCH : Reg.rsp, stateAddress(limit));
    this.code.branch('stackCheck', Condition.Below, this.routines.stackOverflow);
  }

  emitEpilogue(): void {
    this.asm.leave();
    this.asm.ret();
  }

  emitSuspension(coroutine: Address, loadResult: () => void): void {
    const { asm } = this;
    const owner = this.cursor.frame.root.code;
    if (owner !== undefined) {
      asm.storeImm32(coroutine.plus(OWNER_OFFSET + TAG_OFFSET), tagWord(Tag.Cell));
      asm.storeImm32(coroutine.plus(OWNER_OFFSET), owner.keeper.cell | 0);
    }
    asm.storeImm32(coroutine.plus(RESUME_OFFSET + TAG_OFFSET), tagWord(Tag.Int32));
    asm.storeImm32(coroutine.plus(RESUME_OFFSET), 0);
    const offsetEnd = asm.position;
    loadResult();
    this.emitEpilogue();
    asm.reserve(RESUME_ROOM);
    asm.patchWord(offsetEnd - REF_SIZE, asm.position);
  }

  /** Counts one run. If that promotes the function it goes on at `leaveAt`, or else in the old code. */
  countRun(leaveAt?: number): void {
    const { code } = this;
    const { fn } = this.cursor.frame;
    if (!fn.hasNextTier) return;
    const resumeAt = code.branch('tierCheck', conditionOf(not(this.tests.spendRun(fn))), code.outlined.position);
    this.exits.emitOutlined({ kind: ExitKind.Promotion, fn, tier: fn.tier, leaveAt: leaveAt ?? resumeAt });
  }

  private emitVersionedPrologue(isStep?: boolean): void {
    const { context, frame } = this.cursor;
    this.emitPrologue(context.frameSlots, frame.fn.ir.slotCount + frame.fn.maxOperands, isStep);
  }

  private receive(input: Value): Value {
    const value = input.copy();
    value.origin = Origin.Argument;
    if (value.constant) return value;
    this.cursor.context.place(value, input.register);
    value.seen = this.guest.read(value);
    return value;
  }

  private receiveGenerically(): void {
    const { asm, registers } = this;
    const { context, frame } = this.cursor;
    const { ir } = frame.fn;
    const count = Value.inRange(0, MAX_ARGUMENT_COUNT);
    const receive = (parameter: ValueId, index: number): void => {
      if (ir.slots[parameter] === NO_SLOT) return;
      const value = Value.from(Origin.Argument, index === Parameter.Callee ? Types.Object : Types.Any);
      context.bind(ir.slots[parameter], value);
      if (index < Parameter.First) return context.place(value, RECEIVER_REGISTERS[index]);
      const passed = registers.load(count);
      const register = registers.assign(value);
      registers.boxConstant(register, UNDEFINED);
      asm.aluImm32(Alu.Cmp, passed, index - Parameter.First);
      asm.cmov64(Condition.Above, register, incomingAddress(index - Parameter.First));
      registers.dropTemporaries();
    };
    context.place(count, Generic.Count);
    if (ir.readsArguments) context.bind(frame.firstArgument, count);
    context.keeping([count], () => ir.blocks[0].parameters.forEach(receive));
  }
}
