/**
 * Where a round has got to in the IR, and the context there. It emits nothing.
 *
 * Every move to a place where paths may meet leaves an `arrival`, which the round's loop settles before the next
 * instruction. So an op only says which way it goes, and cannot forget to look for a version there.
 */
import { NO_SLOT, NO_VALUE, type Block, type Instruction, type Operand, type Slot } from '../../ir/ir';
import { Op } from '../../ir/ops';
import type { Boxed } from '../../runtime/view';
import { Value, type Context, type FrozenContexts } from '../context';
import type { FunctionTable } from './function-table';
import type { InlineFrame } from './inline-frame';
import type { KeptCells } from './kept-cells';
import { Resumption, WayBack, type Outcome, type Spot, type Trail } from './resumption';

export const enum Arrival {
  None,
  Alone,
  /** Other paths may come here from the same predecessor. */
  Forked,
}

/** Only its own methods move it. */
export type Cursor = Readonly<MovingCursor>;

export class MovingCursor {
  frame!: InlineFrame;
  block!: Block;
  index = 0;
  instruction!: Instruction;
  context!: Context;
  isRunning = false;
  arrival = Arrival.None;
  /** Nothing has been compiled since the guest stopped, so what the values have `seen` is exact. */
  isAtStop = false;
  /** The guesses that have failed at this instruction. */
  attempts = 0;
  private isBackEdge = false;
  private trail: Trail | undefined = undefined;

  constructor(
    private readonly functions: Pick<FunctionTable, 'constant'>,
    private readonly cells: Pick<KeptCells, 'isForLibrary' | 'code' | 'keepsAll'>,
    private readonly contexts: FrozenContexts,
  ) {}

  get isAtLoopHeader(): boolean {
    return this.index === 0 && this.block.isLoopHeader;
  }

  get closesLoop(): boolean {
    return this.index === 0 && this.isBackEdge;
  }

  // Rounds.

  begin({ frame, block, index }: Spot, context: Context, trail: Trail | undefined, isAtStop: boolean): void {
    this.frame = frame;
    this.goTo(block, index);
    this.context = context;
    this.trail = trail;
    this.isRunning = true;
    this.arrival = Arrival.None;
    this.isAtStop = isAtStop;
    this.attempts = 0;
    this.isBackEdge = false;
    this.cells.isForLibrary = frame.root.chunk.isLibrary;
    this.cells.code = frame.root.code;
    // Observers count on contexts being numbered in the order of their freezing.
    this.contexts.arena = this.cells.keepsAll ? undefined : frame.root.code?.contexts;
  }

  stop(): void {
    this.isRunning = false;
  }

  here(outcome: Outcome, context = this.contexts.freeze(this.context)): Resumption {
    return new Resumption(this.frame, this.trail, this.block, this.index, context, outcome);
  }

  retry(attempts: number): void {
    this.attempts = attempts;
  }

  /** The context has gone ahead of the stopped guest. */
  passStop(): void {
    this.isAtStop = false;
  }

  endInstruction(): void {
    this.isAtStop = false;
    this.attempts = 0;
  }

  switchContext(context: Context): void {
    this.context = context;
  }

  /** Inlined library code is one operation, in which paths meet only at joins. */
  arrive(hasForked = false): void {
    if (this.frame.isInlinedLibrary && !(this.index === 0 && this.block.isJoin)) return;
    this.arrival = hasForked ? Arrival.Forked : Arrival.Alone;
  }

  settleArrival(): void {
    this.arrival = Arrival.None;
  }

  // Values.

  /** Of a negative operand. */
  literal(operand: Operand): Boxed {
    return this.functions.constant(this.frame.fn, ~operand);
  }

  valueOf(operand: Operand): Value {
    const { frame } = this;
    if (operand >= 0) return this.context.names[frame.base + frame.slots[operand]] as Value;
    const value = Value.of(frame.fn.constants[~operand] ?? this.literal(operand));
    value.isLiteral = true;
    return value;
  }

  operand(position: number): Value {
    const { frame } = this;
    const operand = this.instruction.operands[position];
    return operand < 0 ? this.valueOf(operand) : (this.context.names[frame.base + frame.slots[operand]] as Value);
  }

  /** Appends the instruction's operands to a list. */
  operands(values: Value[] = []): Value[] {
    const { operands } = this.instruction;
    for (let index = 0; index < operands.length; index++) values.push(this.valueOf(operands[index]));
    return values;
  }

  /** The payload of an operand, if it is a constant. Quicker than `operand`, which makes a value of a literal. */
  payloadOf(position: number): number | undefined {
    const operand = this.instruction.operands[position];
    return (operand < 0 ? this.literal(operand) : this.valueOf(operand).constant)?.payload;
  }

  /** An operand that the library must write as a constant. */
  constantOperand(position: number): number {
    const payload = this.payloadOf(position);
    if (payload === undefined) throw new Error(`${this.frame.fn.template.name} gives an op a variable for a constant`);
    return payload;
  }

  /** Whether nothing reads the value after this instruction, or if it ends its block, after an edge with these deaths. */
  isLastUse(value: Value, dead = this.instruction.dead): boolean {
    if (value.uses > 1) return false;
    if (value.uses === 0) return true;
    for (let index = 0; index < dead.length; index++) {
      if (this.context.names[this.frame.base + dead[index]] === value) return true;
    }
    return false;
  }

  bindResult(value: Value): void {
    const { result } = this.instruction;
    const slot = result === NO_VALUE ? NO_SLOT : this.frame.slots[result];
    if (slot !== NO_SLOT) this.context.bind(this.frame.base + slot, value);
    else if (value.uses === 0) this.context.displace(value);
  }

  killOperands(): void {
    this.unbind(this.instruction.dead);
  }

  // Moves.

  /** Ends an instruction that has a result. */
  define(value: Value): void {
    this.bindResult(value);
    this.next();
  }

  next(): void {
    const { dead } = this.instruction;
    if (dead.length > 0) this.unbind(dead);
    this.instruction = this.block.instructions[++this.index];
  }

  /** Passes an instruction whose operands have no names left. */
  skip(): void {
    this.instruction = this.block.instructions[++this.index];
  }

  /** Ends a jump, or a test or an attempt whose outcome is known. */
  decide(taken: boolean, hasForked = false): void {
    const { dead, operands, target } = this.block.edges[taken ? 0 : 1];
    if (operands.length > 0) this.pass(operands, [], target, dead);
    else if (dead.length > 0) this.unbind(dead);
    this.isBackEdge = target.id <= this.block.id;
    this.block = target;
    this.instruction = target.instructions[(this.index = 0)];
    this.arrive(hasForked);
  }

  /** Ends an attempt that has succeeded. */
  succeed(value: Value): void {
    this.bindResult(value);
    this.decide(true);
  }

  /** It passes no names. */
  goTo(block: Block, index = 0): void {
    this.block = block;
    this.instruction = block.instructions[(this.index = index)];
  }

  /** Goes on in a function that is inlined at this call. */
  enterCallee(callee: InlineFrame, inputs: readonly Value[]): void {
    callee.bindInputs(this.context, inputs);
    this.killOperands();
    // A second guess at the callee is a path of its own, which should meet the first again.
    this.trail = { parent: this.trail, waysBack: this.attempts > 0 ? WayBack.All : WayBack.None };
    this.frame = callee;
    this.goTo(callee.fn.ir.blocks[0]);
    if (!callee.isInlinedLibrary) this.arrive();
  }

  /** Goes back to the call that the frame is inlined at, and gives whether another path has come back the same way. */
  leaveCallee(result: Value): boolean {
    const { frame } = this;
    const trail = this.trail as Trail;
    this.goTo(frame.callBlock as Block, frame.callIndex);
    const isFalse = this.instruction.op === Op.testLibrary && result.constant?.payload === 0;
    const way = isFalse ? WayBack.False : WayBack.ValueOrTrue;
    const hasForked = (trail.waysBack & way) !== 0;
    trail.waysBack |= way;
    this.trail = trail.parent;
    this.context.truncate(frame.base, result);
    this.frame = frame.parent as InlineFrame;
    return hasForked;
  }

  /** Goes back to the call that the frame is inlined at, for a real call to finish. */
  abandonCallee(): void {
    const { frame } = this;
    this.goTo(frame.callBlock as Block, frame.callIndex);
    this.trail = this.trail?.parent;
    this.context.truncate(frame.base);
    this.frame = frame.parent as InlineFrame;
  }

  /** Goes on in the handler that covers this place. False if no frame of the inlining path has one. */
  enterHandler(exception: Value): boolean {
    const found = this.frame.findHandler(this.block);
    if (found === undefined) return false;
    const { frame, handler } = found;
    for (let { depth } = this.frame; depth > frame.depth; depth--) this.trail = this.trail?.parent;
    this.frame = frame;
    const live = new Set(handler.target.live);
    const all = Array.from({ length: frame.fn.ir.slotCount }, (_, slot) => slot as Slot);
    const dead = all.filter((slot) => !live.has(slot));
    this.context.truncate(frame.end, exception);
    this.pass(handler.operands, [exception], handler.target, dead);
    this.isBackEdge = false;
    this.goTo(handler.target);
    this.arrive();
    return true;
  }

  private unbind(slots: readonly Slot[]): void {
    for (let index = 0; index < slots.length; index++) this.context.unbind(this.frame.base + slots[index]);
  }

  /** Binds a block's parameters to `values` and then the operands, whose names may be among the dead. */
  private pass(operands: readonly Operand[], values: Value[], { parameters }: Block, dead: readonly Slot[]): void {
    const { context, frame } = this;
    for (let index = 0; index < operands.length; index++) values.push(this.valueOf(operands[index]));
    context.keeping(values, () => {
      this.unbind(dead);
      for (let index = 0; index < values.length; index++) {
        const slot = frame.slots[parameters[index]];
        if (slot !== NO_SLOT) context.bind(frame.base + slot, values[index].withoutLiteral());
      }
    });
  }
}
