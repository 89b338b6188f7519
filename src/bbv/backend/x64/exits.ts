/** The ways out of emitted code: stubs and the branches to them, calls of the host, and the records of calls. */
import { Alu, at, Condition, indexed, negated, Reg } from '../../../asm';
import { CODE_SIZE, NATIVE_NAMES, State, type FrameMap, type NativeName } from '../../../runtime/view';
import { EMPTY_CONTEXT, VALUE_SIZE, type Value } from '../../context';
import { Entry, UNPRUNED_CALLERS, type Cursor, type Outcome, type Resumption } from '../../functions';
import { nativeCounter, type CountedEvent, type Reason } from '../../tables';
import type { ExitOps } from '../backend';
import {
  CallRecord,
  COLD_CAUGHT,
  ExitKind,
  Stub,
  type Exit,
  type ExitTable,
  type OptimisedCall,
  type SwitchTable,
} from '../exit-table';
import type { BackendHooks } from '../hooks';
import type { Test } from '../operands';
import { stateAddress } from './addresses';
import type { CodeSpace, Emitter } from './code-space';
import { HEAP, SCRATCH } from './conventions';
import type { Registers } from './registers';
import type { Segments } from './segments';

const EXIT_ROUTINE = stateAddress(State.exitRoutine);
const THROW_ROUTINE = stateAddress(State.throwRoutine);
const TABLE_ENTRY_SHIFT = 2;
const TABLE_ENTRY_SIZE = 1 << TABLE_ENTRY_SHIFT;

/** A test is the condition under which it holds. */
export function holdsIf(condition: Condition): Test {
  return condition as number as Test;
}

export function conditionOf(test: Test): Condition {
  return test as number;
}

export class Exits implements ExitOps {
  /** Counts the places at which other code may have run, or this code may have been entered. */
  departures = 0;
  /** While code is being recorded: the stubs that the recorder has yet to take. */
  newStubs: Stub[] | undefined = undefined;
  private readonly asm: Emitter;

  constructor(
    private readonly code: CodeSpace,
    private readonly registers: Registers,
    private readonly segments: Segments,
    private readonly table: ExitTable,
    private readonly cursor: Cursor,
    private readonly hooks: BackendHooks,
  ) {
    this.asm = code.inline;
  }

  guard(test: Test, reason: Reason, otherwise: Outcome): void {
    this.exitIf(negated(conditionOf(test)), reason, otherwise);
  }

  branch(test: Test, reason: Reason, ifTrue: Outcome, ifFalse: Outcome): void {
    const stub = this.exitIf(conditionOf(test), reason, ifTrue);
    stub.twin = this.stopAt(stub.resumption.with(ifFalse));
  }

  leave(outcome: Outcome): void {
    this.stopAt(this.cursor.here(outcome));
  }

  /** An entry counts from its own end, as a jump does. Each starts as the distance to the one exit after the table, whose address it gives. */
  jumpThroughTable(subject: Value, low: number, count: number): number {
    const { asm, cursor, registers } = this;
    const { outlined } = this.code;
    const from = registers.payload(subject);
    const indexRegister = registers.temporary();
    const distance = registers.temporary();
    asm.lea32(indexRegister, at(from, -low | 0));
    if (subject.low < low || subject.high >= low + count) {
      asm.aluImm32(Alu.Cmp, indexRegister, count);
      this.exitIf(Condition.AboveOrEqual, 'boundsCheck', { kind: 'noCase' });
    }
    outlined.reserve(TABLE_ENTRY_SIZE * (count + 1));
    const start = outlined.position;
    const address = start + TABLE_ENTRY_SIZE * count;
    for (let entry = 1; entry <= count; entry++) outlined.word(address - (start + TABLE_ENTRY_SIZE * entry));
    this.hooks.onData?.(start, address, `a jump table of ${count} cases`);
    this.emitOutlined({
      kind: ExitKind.Case,
      resumption: cursor.here({ kind: 'noCase' }),
      address,
      start,
      indexRegister,
    });
    asm.lea64(SCRATCH, indexed(HEAP, indexRegister, TABLE_ENTRY_SHIFT, start + TABLE_ENTRY_SIZE - CODE_SIZE));
    asm.movsx32(distance, at(SCRATCH, -TABLE_ENTRY_SIZE));
    asm.alu64(Alu.Add, SCRATCH, distance);
    asm.jumpIndirect(SCRATCH);
    cursor.stop();
    return address;
  }

  stubForCase({ resumption, address, start }: SwitchTable, entry: number): Stub {
    const stub = new Stub(resumption.with({ kind: 'case', entry }), address);
    stub.jumpEnd = start + TABLE_ENTRY_SIZE * (entry + 1);
    return stub;
  }

  startSegment(resumption: Resumption, isSafePoint: boolean): number {
    this.departures++;
    return this.segments.begin(resumption, isSafePoint);
  }

  count(event: CountedEvent): void {
    this.code.countEvent(event);
  }

  /** Emits a call out to the host. */
  emit(asm: Emitter, exit: Exit): void {
    const end = asm.callIndirect(exit.kind === ExitKind.Throw ? THROW_ROUTINE : EXIT_ROUTINE);
    this.table.addExit(end, exit, asm === this.code.patcher ? undefined : this.code.outlinedOwner);
  }

  /** Gives its address. */
  emitOutlined(exit: Exit): number {
    const { outlined } = this.code;
    outlined.reserve(0);
    const address = outlined.position;
    this.emit(outlined, exit);
    return address;
  }

  /** One that the guest comes back from, or that a throw unwinds from, so that it must lie past any patch. */
  emitInline(exit: Exit): void {
    this.segments.pad();
    this.emit(this.asm, exit);
  }

  newStub(resumption: Resumption): Stub {
    const { outlined } = this.code;
    outlined.reserve(0);
    const stub = new Stub(resumption, outlined.position);
    this.emit(outlined, stub);
    this.departures++;
    this.newStubs?.push(stub);
    this.hooks.onStub?.(stub, this.segments.start);
    return stub;
  }

  exitIf(condition: Condition, reason: Reason, outcome: Outcome): Stub {
    const stub = this.newStub(this.cursor.here(outcome));
    if (condition !== Condition.Always) stub.condition = condition;
    stub.jumpEnd = this.code.branch(reason, condition, stub.address);
    return stub;
  }

  stopAt(resumption: Resumption): Stub {
    const stub = this.newStub(resumption);
    stub.jumpEnd = this.asm.jump(stub.address);
    this.cursor.stop();
    return stub;
  }

  /** For the call that was just emitted. */
  recordCall(resumption: Resumption, target?: CallRecord['target'], optimised?: OptimisedCall): void {
    this.table.addCall(this.asm.position, new CallRecord(resumption, target, optimised), this.code.outlinedOwner);
  }

  /** The same in cold code. An observer tells by a call's context which version it is in. */
  recordColdCall(target?: Entry): void {
    const { cursor, hooks } = this;
    const owner = this.code.outlinedOwner;
    if (owner !== undefined && !hooks.tracksContexts) this.table.addColdCall(this.asm.position, cursor, target, owner);
    else this.recordCall(cursor.here(COLD_CAUGHT, hooks.tracksContexts ? undefined : EMPTY_CONTEXT), target);
  }

  /** Of a direct call, which has to be led elsewhere before the callee's code can be freed. */
  noteCaller(entry: Entry, callEnd: number): void {
    if (entry.fn.keeper === undefined && !entry.fn.isPrecompiled) return;
    if (entry.callers.length >= entry.callersToPrune) this.pruneCallers(entry);
    entry.callers.push(callEnd);
  }

  forgetCaller(callEnd: number): void {
    const target = this.table.targetAt(callEnd);
    if (target instanceof Entry) target.callers = target.callers.filter((end) => end !== callEnd);
  }

  /** Drops those that have been freed. */
  pruneCallers(entry: Entry): void {
    entry.callers = [...new Set(entry.callers.filter((callEnd) => this.table.targetAt(callEnd) === entry))];
    entry.callersToPrune = 2 * entry.callers.length + UNPRUNED_CALLERS;
  }

  recordFrameMap(callEnd: number, map: FrameMap): void {
    this.table.addFrameMap(callEnd, map, this.code.outlinedOwner);
  }

  /** Calls C. The other arguments are in place. */
  callHelper(name: NativeName): number {
    const { asm, code } = this;
    if (code.isCounted) code.count(stateAddress(nativeCounter(name)));
    this.departures++;
    asm.mov64(Reg.rdi, HEAP);
    return asm.callIndirect(stateAddress(State.natives + VALUE_SIZE * NATIVE_NAMES.indexOf(name)));
  }
}
