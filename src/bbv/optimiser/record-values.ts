/** The half of the recording back end that computes and tests. Each op is emitted at once, and then written down. */
import { CARD_SHIFT, Kind, Offset, Tag, TAG_BASE, Types, Unit } from '../../runtime/view';
import {
  Ask,
  Check,
  Halves,
  IntOp,
  Low,
  Question,
  Relation,
  type DoubleOps,
  type IntOps,
  type MemoryOps,
  type Pointer,
  type Test,
  type TestOps,
  type ValueOps,
} from '../backend';
import type { X64Backend } from '../backend/x64';
import {
  ANYWHERE,
  cellValue,
  FIELD_REGIONS,
  HOLE,
  isOneType,
  NEW_CELL,
  TAG_OFFSET,
  Value,
  VALUE_SIZE,
  VECTOR_DATA,
  type Region,
  type VirtualCell,
} from '../context';
import type { Reason } from '../tables';
import type { Recorder } from './recorder';
import type { Step } from './recording';

class RecordedPointer implements Pointer {
  constructor(
    readonly emitted: Pointer,
    readonly base: number,
    readonly index: number,
    readonly shift: number,
    readonly offset: number,
    readonly region: Region,
  ) {}

  plus(bytes: number): RecordedPointer {
    const { emitted, base, index, shift, offset, region } = this;
    return new RecordedPointer(emitted.plus(bytes), base, index, shift, offset + bytes, region);
  }
}

/** The test that the next op must branch on. */
export class PendingTest {
  question = new Question(Ask.Compare);
  inputs: readonly number[] = [];
  /** The `Test` that holds when the question's answer is yes. */
  private yes = 0;

  constructor(private readonly recorder: Recorder) {}

  ask(test: Test, ask: Ask, inputs: readonly number[], detail = 0, isOpposite = false): Test {
    this.question = new Question(ask, detail);
    this.inputs = inputs;
    this.yes = isOpposite ? test ^ 1 : test;
    return test;
  }

  /** Adds a guard that goes on if `test` holds. */
  guard(test: Test, reason: Reason): Step {
    const step = this.recorder.add(Low.Guard, Types.None, this.inputs);
    step.test = this.question;
    step.test.reason = reason;
    step.isNegated = test !== this.yes;
    return step;
  }
}

function check(step: Step, ask: Ask, reason: Reason, detail = 0): Step {
  step.test = new Question(ask, detail);
  step.test.reason = reason;
  return step;
}

function access(recorder: Recorder, op: Low, types: Types, at: Pointer, unit: number, value?: number): Step {
  const { base, index, shift, offset, region } = at as RecordedPointer;
  const step = recorder.add(op, types, value === undefined ? [base, index] : [base, index, value], unit);
  step.shift = shift;
  step.offset = offset;
  step.region = region;
  return step;
}

function emitted(pointer: Pointer): never {
  return (pointer as RecordedPointer).emitted as never;
}

export function recordValues(recorder: Recorder, { values }: X64Backend): ValueOps {
  const narrow = (value: Value, types: Types): void => {
    const wasBoxed = value.isBoxed;
    values.narrow(value, types);
    if (wasBoxed && !value.isBoxed && value.constant === undefined && value.hasHome)
      recorder.define(value, Low.Unbox, [recorder.use(value)]);
  };
  const converted = (result: Value, op: Low, value: Value): Value => {
    if (result !== value && result.constant === undefined) recorder.define(result, op, [recorder.use(value)]);
    return result;
  };
  return {
    narrow,
    makeConstant: (value, constant) => values.makeConstant(value, constant),
    asInt(value) {
      if (value.isBoxed) narrow(value, Types.Int32);
      return converted(values.asInt(value), Low.DoubleToInt, value);
    },
    asDouble: (value) => converted(values.asDouble(value), Low.IntToDouble, value),
    hold: (value) => values.hold(value),
    dropTemporaries: () => values.dropTemporaries(),
  };
}

export function recordInts(recorder: Recorder, { ints }: X64Backend): IntOps {
  return {
    compute(result, op, x, y) {
      ints.compute(result, op, x, y);
      const step = recorder.define(result, Low.Int, [recorder.word(x), recorder.word(y)], op);
      step.isExact = (op === IntOp.Divide || op === IntOp.Remainder) && x.low >= 0;
      step.truncates = recorder.isInTruncation;
    },
    attempt(result, op, x, y, checks, exit) {
      const inputs = [recorder.word(x), recorder.word(y)];
      ints.attempt(result, op, x, y, checks, exit);
      const step = recorder.define(result, Low.Int, inputs, op);
      if ((checks & Check.Overflow) === 0) step.isExact = true;
      else check(step, Ask.Fits, 'overflowCheck', op).way = recorder.takeWay();
      if ((checks & Check.MinusZero) === 0) return;
      const guard = recorder.add(Low.Guard, Types.None, [recorder.use(result), ...inputs]);
      check(guard, Ask.IsMinusZero, 'minusZeroCheck').way = recorder.takeWay();
      guard.isNegated = true;
    },
    countLeadingZeros(result, x) {
      ints.countLeadingZeros(result, x);
      recorder.define(result, Low.LeadingZeros, [recorder.word(x)]);
    },
    retag(result, x) {
      ints.retag(result, x);
      recorder.define(result, Low.Retag, [recorder.use(x)]);
    },
  };
}

export function recordDoubles(recorder: Recorder, { doubles, tests }: X64Backend, pending: PendingTest): DoubleOps {
  return {
    fromNumber(result, x) {
      doubles.fromNumber(result, x);
      recorder.define(result, Low.NumberToDouble, [recorder.use(x)]).offset = tests.lastCounter ?? 0;
    },
    fromUnsigned(result, x) {
      doubles.fromUnsigned(result, x);
      recorder.define(result, Low.UnsignedToDouble, [recorder.use(x)]);
    },
    compute(result, op, x, y) {
      doubles.compute(result, op, x, y);
      recorder.define(result, Low.Double, [recorder.use(x), recorder.use(y)], op);
    },
    apply(result, op, x) {
      doubles.apply(result, op, x);
      recorder.define(result, Low.DoubleFunction, [recorder.use(x)], op);
    },
    highBits(result, x) {
      doubles.highBits(result, x);
      recorder.define(result, Low.HighBits, [recorder.use(x)]);
    },
    compare: (x, relation, y) =>
      pending.ask(doubles.compare(x, relation, y), Ask.CompareDoubles, [recorder.use(x), recorder.use(y)], relation),
    toExactInt(result, x, exit) {
      doubles.toExactInt(result, x, exit);
      recorder.define(result, Low.DoubleToInt, [recorder.use(x)]);
      const back = recorder.derive(Low.IntToDouble, Types.Float64, [recorder.last]);
      const guard = recorder.add(Low.Guard, Types.None, [back, recorder.use(x)]);
      check(guard, Ask.CompareDoubles, 'exactnessCheck', Relation.Equal).way = recorder.takeWay();
    },
    truncate(result, x, exit) {
      doubles.truncate(result, x, exit);
      const step = recorder.define(result, Low.Truncate, [recorder.use(x)]);
      check(step, Ask.Truncates, 'exactnessCheck').way = recorder.takeWay();
    },
    remainder(result, x, divisor, exit) {
      doubles.remainder(result, x, divisor, exit);
      const guard = recorder.add(Low.Guard, Types.None, [recorder.use(x)]);
      check(guard, Ask.IsPositiveInteger, 'exactnessCheck').way = recorder.takeWay();
      recorder.define(result, Low.DoubleRemainder, [recorder.use(x), recorder.word(divisor)]);
    },
  };
}

/** A test of memory is written down as a load and a compare, so that each can be shared. */
export function recordTests(recorder: Recorder, x64: X64Backend, pending: PendingTest): TestOps {
  const { tests } = x64;
  const int = (payload: number): number => recorder.use(Value.int(payload | 0));
  const load = (from: Pointer, unit = Unit.I32): number => {
    const isReference = (from as RecordedPointer).region === FIELD_REGIONS.shape;
    access(recorder, Low.Load, isReference ? Types.Cell : Types.Int32, from, isReference ? Unit.Ref : unit);
    return recorder.last;
  };
  const typesOf = (value: Value): number => {
    recorder.add(Low.TypesOf, Types.Int32, [recorder.use(value)]).offset = tests.lastCounter ?? 0;
    return recorder.last;
  };
  return {
    hasTypes(value, types) {
      tests.lastCounter = undefined;
      const test = pending.ask(tests.hasTypes(value, types), Ask.HasTypes, [recorder.use(value)], types);
      pending.question.known = value.types;
      pending.question.counter = tests.lastCounter;
      return test;
    },
    typesOf(result, value) {
      tests.typesOf(result, value);
      recorder.name(result, typesOf(value));
    },
    isCallable(value) {
      const kind = new RecordedPointer(
        undefined as never,
        recorder.use(value),
        int(0),
        0,
        Offset.kind,
        FIELD_REGIONS.kind,
      );
      const step = recorder.derive(Low.Int, Types.Int32, [load(kind, Unit.U8), int(Kind.Function)], IntOp.Subtract);
      const inputs = [step, int(Kind.CallableProxy - Kind.Function + 1)];
      return pending.ask(tests.isCallable(value), Ask.Compare, inputs, Relation.Below);
    },
    isNonZero: (value) =>
      pending.ask(tests.isNonZero(value), Ask.Compare, [recorder.word(value), int(0)], Relation.Equal, true),
    compare: (x, relation, y) =>
      pending.ask(tests.compare(x, relation, y), Ask.Compare, [recorder.word(x), recorder.word(y)], relation),
    hasBits: (x, bits) => pending.ask(tests.hasBits(x, bits), Ask.HasBits, [recorder.word(x), recorder.word(bits)]),
    identical(x, y) {
      tests.lastCounter = undefined;
      const test = tests.identical(x, y);
      if (x.types === y.types && !x.isBoxed && x.types !== Types.Float64)
        return pending.ask(test, Ask.Compare, [recorder.use(x), recorder.use(y)], Relation.Equal);
      pending.ask(test, Ask.Identical, [recorder.boxed(x), recorder.boxed(y)]);
      pending.question.counter = tests.lastCounter;
      return test;
    },
    holdsWord: (from, word) =>
      pending.ask(tests.holdsWord(emitted(from), word), Ask.Compare, [load(from), int(word)], Relation.Equal),
    isBelowWord: (index, from) =>
      pending.ask(
        tests.isBelowWord(index, emitted(from)),
        Ask.Compare,
        [recorder.word(index), load(from)],
        Relation.Below,
      ),
    holdsTag(from, tag) {
      const inputs = [load(from.plus(TAG_OFFSET)), int(TAG_BASE + tag)];
      if (tag !== Tag.Hole) recorder.giveUp();
      return pending.ask(tests.holdsTag(emitted(from), tag), Ask.Compare, inputs, Relation.Equal);
    },
    hasStackRoom: (count) =>
      pending.ask(tests.hasStackRoom(count), Ask.HasStackRoom, count === undefined ? [] : [recorder.word(count)]),
    spendRun(fn) {
      recorder.giveUp();
      return tests.spendRun(fn);
    },
  };
}

export function recordMemory(recorder: Recorder, { memory }: X64Backend): MemoryOps {
  const zero = (): number => recorder.use(Value.int(0));
  const baseOf = (cell: Value): number =>
    isOneType(cell.types) && cell.types !== Types.Float64
      ? recorder.use(cell)
      : recorder.derive(Low.Retag, Types.Cell, [recorder.use(cell)]);
  const into = (cell: Value, offset: number, region: Region, pointer?: Pointer): RecordedPointer =>
    new RecordedPointer(pointer as Pointer, baseOf(cell), zero(), 0, offset, region);
  const store = (to: Pointer, unit: number, value: Value): void =>
    void (access(recorder, Low.Store, Types.None, to, unit, recorder.use(value)).truncates = recorder.isInTruncation);
  const allocate = (cell: Value, kind: Value, bytes: number, contents?: VirtualCell): void => {
    recorder.define(cell, Low.Allocate, [], bytes);
    store(into(cell, Offset.kind, FIELD_REGIONS.kind), Unit.U8, kind);
    if (kind.constant?.payload !== Kind.Values) return;
    store(into(cell, Offset.capacity, FIELD_REGIONS.capacity), Unit.I32, Value.int((bytes - VECTOR_DATA) / VALUE_SIZE));
    for (let offset = VECTOR_DATA; offset < bytes; offset += VALUE_SIZE)
      if (contents?.find(offset) === undefined) store(into(cell, offset, NEW_CELL), Unit.Value, Value.of(HOLE));
  };
  return {
    field: (cell, offset, region = ANYWHERE) => into(cell, offset, region, memory.field(cell, offset)),
    fixedField: (cell, offset, region = ANYWHERE) =>
      into(Value.of(cellValue(cell)), offset, region, memory.fixedField(cell, offset)),
    indirectField(reference, offset, region = ANYWHERE) {
      access(recorder, Low.Load, Types.Cell, reference, Unit.Ref);
      const cell = recorder.last;
      return new RecordedPointer(memory.indirectField(emitted(reference), offset), cell, zero(), 0, offset, region);
    },
    element(base, offset, index, shift, region) {
      const pointer = memory.element(base, offset, index, shift);
      return new RecordedPointer(pointer, baseOf(base), recorder.word(index), shift, offset, region);
    },
    foreign(view, index, shift) {
      recorder.giveUp();
      return into(view, 0, ANYWHERE, memory.foreign(view, index, shift));
    },
    load(result, unit, from, cell) {
      memory.load(result, unit, emitted(from), cell);
      if (result.constant !== undefined) return;
      const step = access(recorder, Low.Load, result.types, from, unit);
      step.low = result.low;
      step.high = result.high;
      recorder.name(result, recorder.last);
    },
    store(to, unit, value) {
      memory.store(emitted(to), unit, value);
      store(to, unit, value);
    },
    storeByHalves(to, value, hasTag) {
      memory.storeByHalves(emitted(to), value, hasTag);
      store(to, hasTag ? Halves.Payload : Halves.Both, value);
    },
    storeShape(object, shape) {
      memory.storeShape(object, shape);
      store(into(object, Offset.shape, FIELD_REGIONS.shape), Unit.Ref, Value.of(cellValue(shape)));
    },
    markCards(start, bytes) {
      memory.markCards(emitted(start), bytes);
      if (bytes > 1 << CARD_SHIFT) recorder.giveUp();
      access(recorder, Low.MarkCard, Types.None, start, 0);
    },
    allocate(result, kind, bytes) {
      memory.allocate(result, kind, bytes);
      allocate(result, Value.int(kind), bytes);
    },
    allocateOfKind(result, kind, bytes) {
      memory.allocateOfKind(result, kind, bytes);
      // Its vector, if it is one, is the library's to fill in.
      recorder.define(result, Low.Allocate, [], bytes);
      store(into(result, Offset.kind, FIELD_REGIONS.kind), Unit.U8, kind);
    },
    allocateLate(cell, contents) {
      memory.allocateLate(cell, contents);
      allocate(cell, Value.int(contents.kind), contents.bytes, contents);
    },
  };
}
