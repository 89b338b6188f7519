/**
 * The back end of hot code that may be optimised. It has each op emitted at once, as in any tier, and writes it down too.
 * So the recording has just the paths that ran, with the guesses that the running program led to, and every way out of
 * it is a stub or a segment that exists already.
 */
import { NO_SLOT, Parameter } from '../../ir/ir';
import { NATIVES, Types, type NativeName, type NativeType } from '../../runtime/view';
import {
  Ask,
  IntOp,
  Low,
  not,
  Question,
  Relation,
  type Backend,
  type Callee,
  type CallOps,
  type ExitOps,
  type FrameOps,
  type JoinOps,
} from '../backend';
import { Generic, RECEIVER_REGISTERS, type X64Backend } from '../backend/x64';
import { UNDEFINED, Value } from '../context';
import type { Cursor, Resumption } from '../functions';
import { COUNTED_EVENTS } from '../tables';
import { PendingTest, recordDoubles, recordInts, recordMemory, recordTests, recordValues } from './record-values';
import type { Recorder } from './recorder';
import type { Segment } from './recording';

/** Emits what counts the runs of a loop. Its segment is to be opened next, and is then given to the result. */
export type GateMaker = () => { readonly address: number; leadTo(segment: Segment): void };

/** Those that read the clock or the state of the generator aside, a helper of numbers is a function of them. */
function isMathematics(name: NativeName): boolean {
  const row = NATIVES[name] as readonly NativeType[];
  return row.length > 1 && row.slice(1).every((type) => type === 'f64') && (row[0] === 'f64' || row[0] === 'i32');
}

class Control {
  /** What `moveInto` last passed, until the jump or the segment that follows it. */
  private passed: number[] | undefined = undefined;
  /** It goes with the next guard, which the second pass may remove. */
  private isBoxedIdentityTest = false;

  readonly exits: ExitOps = {
    guard: (test, reason, otherwise) => {
      this.x64.exits.guard(test, reason, otherwise);
      if (this.isBoxedIdentityTest) this.pending.question.event = 'boxedIdentityTest';
      this.isBoxedIdentityTest = false;
      this.pending.guard(test, reason).way = this.recorder.takeWay();
    },
    branch: (test, reason, ifTrue, ifFalse) => {
      this.x64.exits.branch(test, reason, ifTrue, ifFalse);
      const values = this.recorder.contextValues();
      this.pending.guard(not(test), reason).way = this.recorder.takeWay(values);
      this.recorder.jump(values);
    },
    leave: (outcome) => {
      this.x64.exits.leave(outcome);
      this.recorder.jump(this.recorder.contextValues());
    },
    jumpThroughTable: (subject, low, count) => this.jumpThroughTable(subject, low, count),
    startSegment: (resumption, isSafePoint) => this.startSegment(resumption, isSafePoint),
    count: (event) => {
      this.x64.exits.count(event);
      if (event === 'boxedIdentityTest') this.isBoxedIdentityTest = true;
      else this.recorder.add(Low.Count, Types.None, [], COUNTED_EVENTS.indexOf(event));
    },
  };

  readonly joins: JoinOps = {
    place: (target, isParameter) => this.x64.joins.place(target, isParameter),
    moveInto: (target) => {
      this.passed = target.distinctValues().map((wanted) => this.convert(wanted.partner as Value, wanted));
      this.x64.joins.moveInto(target);
    },
    jump: (version) => {
      const { recorder } = this;
      const segment = recorder.recording.segmentAt.get(version.address);
      this.x64.joins.jump(version);
      if (segment === undefined) recorder.giveUp();
      else recorder.jump(this.passed as number[]).segment = segment;
      this.passed = undefined;
    },
  };

  constructor(
    private readonly recorder: Recorder,
    private readonly x64: X64Backend,
    private readonly cursor: Cursor,
    private readonly pending: PendingTest,
    private readonly makeGate: GateMaker,
  ) {}

  private convert(value: Value, { isBoxed, types }: Value): number {
    const { recorder } = this;
    if (isBoxed) return recorder.boxed(value);
    if (value.types === types) return recorder.use(value);
    return recorder.derive(value.isBoxed ? Low.Unbox : Low.IntToDouble, types, [recorder.use(value)]);
  }

  private startSegment(resumption: Resumption, isSafePoint: boolean): number {
    const { recorder } = this;
    const way = recorder.jump(this.passed ?? recorder.contextValues());
    const gate = isSafePoint && this.passed !== undefined ? this.makeGate() : undefined;
    const address = this.x64.exits.startSegment(resumption, isSafePoint);
    const segment = (way.segment = recorder.open(resumption, address, false, this.passed ? undefined : way.from));
    this.passed = undefined;
    if (isSafePoint) recorder.add(Low.SafePoint, Types.None);
    if (gate === undefined) return address;
    gate.leadTo(segment);
    recorder.recording.segmentAt.set(gate.address, segment);
    return gate.address;
  }

  /** The table gets a segment of its own, which is where optimised code goes for a case that has not run. */
  private jumpThroughTable(subject: Value, low: number, count: number): void {
    const { recorder } = this;
    if (subject.uses === 0) {
      this.x64.exits.jumpThroughTable(subject, low, count);
      return recorder.giveUp();
    }
    this.startSegment(this.cursor.here({ kind: 'retry', attempts: 0 }), false);
    const { segment, recording } = recorder;
    const [from, first] = [recorder.use(subject), recorder.use(Value.int(low))];
    const index = recorder.derive(Low.Int, Types.Int32, [from, first], IntOp.Subtract);
    recording.segmentAt.set(this.x64.exits.jumpThroughTable(subject, low, count), segment);
    const values = recorder.contextValues();
    if (recorder.hasStub) {
      const guard = recorder.add(Low.Guard, Types.None, [index, recorder.use(Value.int(count))]);
      guard.test = new Question(Ask.Compare, Relation.Below);
      guard.test.reason = 'boundsCheck';
      guard.way = recorder.takeWay(values);
    }
    recorder.add(Low.Switch, Types.None, [index]);
    segment.cases = new Array<Segment | undefined>(count).fill(undefined);
  }
}

function recordCalls(recorder: Recorder, { calls }: X64Backend): CallOps {
  const record = (callee: Callee, inputs: readonly Value[]): void => {
    const call = recorder.add(
      Low.Call,
      Types.Any,
      inputs.map((input) => recorder.use(input)),
    );
    const result = recorder.last;
    call.callee = callee;
    call.way = recorder.jump([...recorder.contextValues(), result]);
  };
  return {
    callEntry(entry, inputs, returned) {
      calls.callEntry(entry, inputs, returned);
      const isPassed = (index: number): boolean =>
        entry.inputs === undefined || (entry.inputs[index] !== undefined && entry.inputs[index].constant === undefined);
      record(
        { kind: 'entry', entry },
        inputs.map((input, index) => (isPassed(index) ? input : Value.of(UNDEFINED))),
      );
    },
    callValue(inputs, signature, returned) {
      calls.callValue(inputs, signature, returned);
      record({ kind: 'value', signature }, inputs);
    },
    callWithMany(inputs, count, list, returned) {
      calls.callWithMany(inputs, count, list, returned);
      record({ kind: 'many' }, list === undefined ? [...inputs, count] : [...inputs, count, list]);
    },
    resume(coroutine, sent, returned) {
      calls.resume(coroutine, sent, returned);
      record({ kind: 'resume' }, [coroutine, sent]);
    },
    callHost(name, values, returned) {
      calls.callHost(name, values, returned);
      record({ kind: 'host', name }, values);
    },
    callNative(result, name, values) {
      calls.callNative(result, name, values);
      const inputs = values.map((value) => recorder.use(value));
      const step = recorder.define(result, isMathematics(name) ? Low.CallMathematics : Low.CallHelper, inputs);
      step.callee = { kind: 'helper', name };
      if (result.constant !== undefined) step.types = Types.None;
    },
    receive(result, restoresStack) {
      calls.receive(result, restoresStack);
      recorder.name(result, recorder.segment.parameterCount - 1);
    },
  };
}

function recordFrames(recorder: Recorder, { frames }: X64Backend, cursor: Cursor): FrameOps {
  const receiveGenerically = (): void => {
    const { context, frame } = cursor;
    const { ir } = frame.fn;
    const count = recorder.derive(Low.Parameter, Types.Int32, [], Generic.Count);
    if (ir.readsArguments) recorder.name(context.names[frame.firstArgument] as Value, count);
    ir.blocks[0].parameters.forEach((parameter, index) => {
      if (ir.slots[parameter] === NO_SLOT) return;
      const value = context.names[ir.slots[parameter]] as Value;
      if (index < Parameter.First) recorder.define(value, Low.Parameter, [], RECEIVER_REGISTERS[index]);
      else recorder.define(value, Low.Argument, [count], index - Parameter.First);
    });
  };
  return {
    enter(inputs) {
      frames.enter(inputs);
      if (inputs === undefined) return receiveGenerically();
      for (const value of cursor.context.distinctValues()) recorder.define(value, Low.Parameter, [], value.register);
    },
    loadArgument(result, index, known) {
      frames.loadArgument(result, index, known);
      recorder.define(
        result,
        Low.ChosenArgument,
        [index, ...(known ?? [])].map((value) => recorder.use(value)),
      );
    },
    return(value) {
      frames.return(value);
      recorder.add(Low.Return, Types.None, [recorder.use(value)]);
    },
    throw(exception) {
      const thrown = recorder.use(exception);
      frames.throw(exception);
      recorder.add(Low.Throw, Types.None, [thrown]).callee = {
        kind: 'thrower',
        place: cursor.here({ kind: 'caught' }),
      };
    },
    suspend: cannotRecord,
    reenter: cannotRecord,
  };
}

function cannotRecord(): never {
  throw new Error('A coroutine is being recorded');
}

export function buildRecordingBackend(recorder: Recorder, x64: X64Backend, cursor: Cursor, gates: GateMaker): Backend {
  const pending = new PendingTest(recorder);
  const { exits, joins } = new Control(recorder, x64, cursor, pending, gates);
  return {
    values: recordValues(recorder, x64),
    ints: recordInts(recorder, x64),
    doubles: recordDoubles(recorder, x64, pending),
    tests: recordTests(recorder, x64, pending),
    memory: recordMemory(recorder, x64),
    exits,
    joins,
    calls: recordCalls(recorder, x64),
    frames: recordFrames(recorder, x64, cursor),
  };
}
