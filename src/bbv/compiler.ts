/**
 * The compiler's loop. A round starts where the guest stopped, compiles straight on for as long as the way is known
 * or can be guessed from the guest's live values, and leaves a stub at every turn that it does not take.
 */
import { Condition, JUMP_SIZE, negated, Reg } from '../asm';
import { NO_SLOT, NO_VALUE, type Block, type Edge, type Instruction, type Library, type Operand } from '../ir/ir';
import type { Boxed, Heap, Machine } from '../runtime';
import { State } from '../runtime/layout';
import { Tag, type Ref } from '../runtime/tags';
import { CallRecord, Stub, type Exit } from './backend/exit-table';
import { CodeSpace, type Emitter } from './backend/x64/code-space';
import { stateAddress } from './backend/x64/conventions';
import { Registers } from './backend/x64/registers';
import { StoppedGuest } from './backend/x64/stopped-guest';
import { Transfer } from './backend/x64/transfer';
import { BetTable, PatchPoint } from './bets/bet-table';
import { ObjectModel } from './bets/object-model';
import { listColdGenerators } from './cold/ops';
import type { Context } from './context/context';
import { FrozenContexts } from './context/frozen';
import { Value } from './context/value';
import { FrameMaps } from './exits/frame-maps';
import { Linker } from './exits/linker';
import { SafePoints } from './exits/safe-points';
import { FunctionTable } from './functions/function-table';
import { Resumption, type InlineFrame, type Outcome, type Trail } from './functions/inline-frame';
import { chooseFirstTier } from './functions/tiers';
import type { PrecompiledLibrary } from './image/restore';
import { Analysis } from './modes/analysis';
import { Eagerness } from './modes/eager';
import { Oracle } from './modes/oracle';
import { Tallies } from './observe/figures';
import { Listing } from './observe/listing';
import { TestSites } from './observe/test-sites';
import { VersionLog } from './observe/version-log';
import { listGenerators } from './ops';
import { DeadCode } from './ops/dead-code';
import type { Generator } from './ops/generator';
import { materialiseOperands } from './ops/virtuals';
import type { JitOptions } from './options';
import { eventCounter, type CountedEvent } from './tables/counters';
import { Comparisons, type Reason } from './tables/reasons';
import { switchesFrom, Tuning, type Switches, type SwitchName } from './tables/switches';
import { enterBlock } from './versioning/choice';
import { EntryTables } from './versioning/signatures';

/** Which side of a branch to go on compiling. */
export const enum Expect {
  False,
  True,
  Neither,
}

/** Compiles the instruction again. `attempts` counts the guesses that have failed before it. */
export const retry: Outcome = (compiler, _instruction, _taken, attempts) => {
  compiler.attempts = attempts;
};

export const takeEdge: Outcome = (compiler, _instruction, taken) => compiler.decide(taken);

function remember<T>(table: Map<number, T>, key: number, found: T | undefined): T | undefined {
  if (found !== undefined) table.set(key, found);
  return found;
}

export class Compiler {
  readonly heap: Heap;
  readonly guest: StoppedGuest;
  readonly switches: Switches;
  readonly tallies = new Tallies();
  readonly code: CodeSpace;
  readonly asm: Emitter;
  readonly registers: Registers;
  readonly transfer: Transfer;
  readonly contexts = new FrozenContexts();
  readonly assumptions: BetTable;
  readonly functions: FunctionTable;
  readonly objects: ObjectModel;
  readonly deadCode = new DeadCode(this);
  readonly entryTables = new EntryTables(this);
  readonly frameMaps = new FrameMaps(this);
  readonly safePoints: SafePoints;
  readonly linker = new Linker(this);
  readonly listing: Listing;
  /** Only if it counts. */
  readonly comparisons: Comparisons | undefined;
  readonly places: TestSites | undefined;
  readonly log: VersionLog | undefined;
  readonly analysis: Analysis | undefined;
  readonly eagerness: Eagerness | undefined;
  readonly oracle: Oracle | undefined;
  readonly exits = new Map<number, Exit>();
  readonly calls = new Map<number, CallRecord>();
  precompiled: PrecompiledLibrary | undefined = undefined;
  /** Where a function's entry goes when the stack is full. */
  overflowRoutine = 0;
  callRoutine = 0;
  hasColdTier: boolean;
  readonly coldGenerators = listColdGenerators();

  frame!: InlineFrame;
  block!: Block;
  index = 0;
  context: Context;
  isRunning = false;
  /** Whether the code being compiled keeps its values as cold/frame.ts says. */
  isCold = false;
  /** Nothing has been compiled since the guest stopped, so what the values have `seen` is exact. */
  isAtStop = false;
  attempts = 0;
  /** Whether the edge last crossed closes a loop. */
  isBackEdge = false;
  trail: Trail | undefined = undefined;
  /** The last store of a new shape, which the next may replace if nothing could have looked at the object since. */
  lastShapeStore: { object: Value; end: number } | undefined = undefined;

  private readonly generators = listGenerators();
  /** The values on their way along an edge. */
  private readonly crossing: Value[] = [];
  private segmentStart = 0;
  private counterBytesBeforeSegment = 0;
  private segmentResumption: Resumption | undefined = undefined;
  private segment: PatchPoint | undefined = undefined;

  constructor(
    machine: Machine,
    library: Library,
    readonly options: JitOptions,
  ) {
    this.heap = machine.heap;
    this.hasColdTier = options.mode === undefined;
    this.guest = new StoppedGuest(machine);
    this.safePoints = new SafePoints(machine);
    this.switches = switchesFrom(options.switches);
    this.code = new CodeSpace(machine.code, options.counting);
    this.asm = this.code.inline;
    this.registers = new Registers(this.code);
    this.context = this.registers.context;
    this.transfer = new Transfer(this.code, this.registers);
    this.assumptions = new BetTable(this.heap, (subject) => this.precompiled?.dependantsOf(subject));
    this.functions = new FunctionTable(this.heap, library, options, {
      onCreate: (fn) => fn.isLibrary && this.precompiled?.restoreUnit(fn),
      onLower: (fn) => chooseFirstTier(this, fn),
    });
    this.objects = new ObjectModel(this);
    this.listing = new Listing(this);
    this.comparisons = options.counting ? new Comparisons() : undefined;
    this.places = options.observer?.wantsPlaces ? new TestSites(this) : undefined;
    this.log = options.observer?.wantsVersions ? new VersionLog(this, library, machine.code) : undefined;
    this.analysis = options.mode === 'analysis' && options.maxVersions === 0 ? new Analysis(this, library) : undefined;
    this.eagerness = options.mode === 'eager' ? new Eagerness(this) : undefined;
    this.oracle = options.rehearsal && new Oracle(this, options.rehearsal);
  }

  /** Whether an optimisation is on. If so, counts one use of it. */
  apply(name: SwitchName): boolean {
    if (!this.switches[name]) return false;
    if (this.options.counting) this.tallies.applied[name]++;
    return true;
  }

  exitAt(offset: number): Exit | undefined {
    return this.exits.get(offset) ?? remember(this.exits, offset, this.precompiled?.exitAt(offset));
  }

  callAt(offset: number): CallRecord | undefined {
    return this.calls.get(offset) ?? remember(this.calls, offset, this.precompiled?.callAt(offset));
  }

  // Rounds.

  /** Compiles from a resumption, at the open chunk's position. The jump that ends at `jumpEnd` is linked to it. */
  resume(resumption: Resumption, jumpEnd?: number, isAtStop = true): number {
    const context = this.contexts.thaw(resumption.context);
    const frameBase = this.guest.address(Reg.rbp);
    const values = context.placedValues();
    for (let index = 0; isAtStop && index < values.length; index++) {
      const value = values[index];
      if (value !== undefined && value.seen === undefined) value.seen = this.guest.read(value, frameBase);
    }
    this.begin(resumption.frame, resumption.block, resumption.index, context);
    this.trail = resumption.trail;
    this.log?.resume(resumption.context);
    const start = this.startSegment(resumption);
    // Linked first, since a bet that breaks in this round may overwrite the jump.
    if (jumpEnd !== undefined) this.asm.retarget(jumpEnd, start);
    this.isAtStop = isAtStop;
    resumption.outcome(this, resumption.instruction, resumption.taken, resumption.detail);
    this.run();
    return start;
  }

  begin(frame: InlineFrame, block: Block, index: number, context: Context): void {
    this.frame = frame;
    this.block = block;
    this.index = index;
    this.context = this.registers.context = context;
    this.trail = undefined;
    this.attempts = 0;
    this.isBackEdge = false;
    this.isRunning = true;
    this.isCold = false;
    this.functions.isForLibrary = frame.root.isLibrary;
    this.isAtStop = false;
    this.listing.begin(frame.root);
  }

  run(): void {
    const { generators, registers } = this;
    while (this.isRunning) {
      const instruction = this.block.instructions[this.index];
      if (this.listing.wantsNotes) this.listing.noteInstruction(instruction);
      if (this.isCold) {
        (this.coldGenerators[instruction.op] as Generator)(this, instruction);
        continue;
      }
      registers.endInstruction();
      if (this.context.mayHaveVirtuals) materialiseOperands(this, instruction);
      generators[instruction.op](this, instruction);
      this.isAtStop = false;
      this.attempts = 0;
    }
    registers.endInstruction();
    this.protectSegment();
    this.code.close();
    this.linker.patchBrokenSegments();
    this.listing.end();
  }

  // Segments and bets.

  /** Starts a segment that can be compiled again from this resumption, and returns its address. */
  startSegment(resumption: Resumption): number {
    this.protectSegment();
    this.asm.reserve(JUMP_SIZE);
    this.segmentResumption = resumption;
    this.segment = this.lastShapeStore = undefined;
    this.counterBytesBeforeSegment = this.code.counterBytes.inline;
    return (this.segmentStart = this.asm.position);
  }

  /** Pads the current segment, if it has bets, to the size of the jump that may replace it. */
  protectSegment(): void {
    const missing = this.frame.root.chunk.protectedEnd - this.asm.position;
    if (missing > 0 && missing <= JUMP_SIZE) this.asm.nop(missing);
  }

  /** The code being emitted is right only until this cell, or the return type of the unit `~subject`, changes. */
  bet(subject: number): void {
    const { root } = this.frame;
    if (this.segment === undefined) {
      this.segment = new PatchPoint(this.segmentResumption as Resumption, this.segmentStart, root.generation);
      root.chunk.protectedEnd = this.asm.position - this.segmentSize + JUMP_SIZE;
    }
    this.assumptions.add(subject, this.segment);
    if (subject > 0) this.functions.keep(subject);
  }

  /**
   * A bet on one cell can be lost only so often, but a program can make new cells without end. So a segment that keeps
   * losing stops looking for cells to bet on: it reads no dictionary, and guesses no shape and no callee.
   */
  get isWary(): boolean {
    const { frame, instruction } = this.segmentResumption as Resumption;
    return frame.lossesAt(instruction) > Tuning.MaxBreaks;
  }

  /** Where the present segment starts, if it is this resumption's, has no bet, and holds nothing but counters. */
  startOfEmptySegment(resumption: Resumption): number | undefined {
    const isEmpty = this.segmentResumption === resumption && this.segmentSize === 0 && this.segment === undefined;
    return isEmpty ? this.segmentStart : undefined;
  }

  /** As in a plain run. */
  private get segmentSize(): number {
    return this.asm.position - this.segmentStart - (this.code.counterBytes.inline - this.counterBytesBeforeSegment);
  }

  // Stubs and branches.

  here(outcome: Outcome, taken = true, detail = 0): Resumption {
    return new Resumption(
      this.frame,
      this.trail,
      this.block,
      this.index,
      this.contexts.freeze(this.context),
      outcome,
      taken,
      detail,
    );
  }

  /** Emits a call out to the host. */
  emitExit(asm: Emitter, exit: Exit): number {
    const end = asm.callIndirect(stateAddress(State.exitRoutine));
    this.exits.set(end, exit);
    return end;
  }

  newStub(resumption: Resumption): Stub {
    const stub = new Stub(resumption, this.code.outlined.position);
    this.emitExit(this.code.outlined, stub);
    this.eagerness?.noteStub(stub, this.segmentStart);
    return stub;
  }

  /** Ends the round with a jump to a stub. */
  stopAt(resumption: Resumption): Stub {
    const stub = this.newStub(resumption);
    stub.jumpEnd = this.asm.jump(stub.address);
    this.isRunning = false;
    return stub;
  }

  /** Puts off the current instruction until the guest gets here and its values can be seen. */
  defer(): void {
    if (this.isAtStop) throw new Error('An instruction was put off although the guest had stopped at it');
    this.stopAt(this.here(retry, true, this.attempts));
  }

  /** Leaves for a stub when the condition holds, and goes on when it does not. */
  exitIf(reason: Reason, condition: Condition, outcome: Outcome, taken: boolean, detail = 0): Stub {
    const stub = this.newStub(this.here(outcome, taken, detail));
    if (condition !== Condition.Always) stub.condition = condition;
    stub.jumpEnd = this.code.branch(reason, condition, stub.address);
    this.lastShapeStore = undefined;
    return stub;
  }

  /** Branches on the flags. The outcome is `taken` when the condition holds. */
  branch(reason: Reason, condition: Condition, expect: Expect, outcome = takeEdge, detail = 0): void {
    if (expect !== Expect.Neither) {
      const taken = expect === Expect.True;
      this.exitIf(reason, taken ? negated(condition) : condition, outcome, !taken, detail);
      outcome(this, this.block.instructions[this.index], taken, detail);
      return;
    }
    const stub = this.exitIf(reason, condition, outcome, true, detail);
    const { frame, trail, block, index, context } = stub.resumption;
    stub.twin = this.stopAt(new Resumption(frame, trail, block, index, context, outcome, false, detail));
  }

  /** It changes the flags. */
  count(event: CountedEvent): void {
    if (this.options.counting) this.code.count(eventCounter(event));
  }

  /** Records the call that was just emitted, and returns what to compile when it returns. */
  recordCall(outcome: Outcome, detail: number, target?: CallRecord['target']): Resumption {
    this.registers.forgetRegisters();
    this.context.loads.clear();
    // The call of a second guess at the callee is a path of its own, which should meet the first again.
    const resumption = this.here(outcome, this.attempts > 0, detail);
    this.calls.set(this.asm.position, new CallRecord(resumption, target));
    return resumption;
  }

  // Values.

  valueOf(operand: Operand): Value {
    const { fn, base } = this.frame;
    if (operand >= 0) return this.context.names[base + fn.ir.slots[operand]] as Value;
    const value = this.constant(this.functions.constant(fn, ~operand));
    value.isLiteral = true;
    return value;
  }

  operand(instruction: Instruction, position: number): Value {
    return this.valueOf(instruction.operands[position]);
  }

  /** The payload of an operand, if it is a constant. Quicker than `operand`, which makes a value of a literal. */
  payloadOf(instruction: Instruction, position: number): number | undefined {
    const operand = instruction.operands[position];
    return operand < 0
      ? this.functions.constant(this.frame.fn, ~operand).payload
      : this.valueOf(operand).constant?.payload;
  }

  /** A constant that is already kept alive. */
  constant(constant: Boxed): Value {
    const value = Value.of(constant);
    if (constant.tag === Tag.Object) value.info = this.objects.infoOf(constant.payload as Ref);
    return value;
  }

  /** A constant read from the heap. */
  keptConstant(constant: Boxed): Value {
    if (constant.tag >= Tag.String) this.functions.keep(constant.payload);
    return this.constant(constant);
  }

  /** The value, if this instruction is the last to read it. */
  ifDying(instruction: Instruction, value: Value): Value | undefined {
    if (value.isHoisted) return undefined;
    if (value.uses === 0) return value;
    if (value.uses > 1) return undefined;
    const { dead } = instruction;
    for (let index = 0; index < dead.length; index++)
      if (this.context.names[this.frame.base + dead[index]] === value) return value;
    return undefined;
  }

  bindResult(instruction: Instruction, value: Value): void {
    const slot = instruction.result === NO_VALUE ? NO_SLOT : this.frame.fn.ir.slots[instruction.result];
    if (slot !== NO_SLOT) this.context.bind(this.frame.base + slot, value);
    else if (value.uses === 0) this.context.letGo(value);
  }

  killOperands(instruction: Instruction): void {
    const { dead } = instruction;
    for (let index = 0; index < dead.length; index++) this.context.unbind(this.frame.base + dead[index]);
  }

  /** Ends an instruction that has a result. */
  define(instruction: Instruction, value: Value): void {
    this.bindResult(instruction, value);
    this.next(instruction);
  }

  next(instruction: Instruction): void {
    this.killOperands(instruction);
    this.index++;
  }

  // Edges.

  /** Ends a test or an attempt whose outcome is known. */
  decide(taken: boolean): void {
    this.cross(this.block.edges[taken ? 0 : 1]);
    enterBlock(this);
  }

  /** Ends an attempt that has succeeded. */
  succeed(instruction: Instruction, value: Value): void {
    this.bindResult(instruction, value);
    this.decide(true);
  }

  /** Moves to an edge's target and binds its parameters. `enterBlock` must follow. */
  cross(edge: Edge): void {
    const { context } = this;
    const { base, fn } = this.frame;
    const { dead, operands, target } = edge;
    const { crossing } = this;
    for (let index = 0; index < operands.length; index++) crossing[index] = this.retained(operands[index]);
    for (let index = 0; index < dead.length; index++) context.unbind(base + dead[index]);
    for (let index = 0; index < operands.length; index++) {
      const slot = fn.ir.slots[target.parameters[index]];
      if (slot !== NO_SLOT) context.bind(base + slot, this.withoutLiteral(crossing[index]));
      context.release(crossing[index]);
    }
    this.isBackEdge = target.id <= this.block.id;
    this.block = target;
    this.index = 0;
  }

  /** An operand that keeps its place until it is released. */
  retained(operand: Operand): Value {
    const value = this.valueOf(operand);
    value.uses++;
    return value;
  }

  /** For a value that reaches a place where other paths may bring other values. */
  withoutLiteral(value: Value): Value {
    if (!value.isLiteral) return value;
    const copy = value.copy();
    copy.isLiteral = false;
    return copy;
  }
}
