/**
 * The `oracle` mode, after section 5.3 of the thesis's chapter 7. The first run records the outcomes of each type test,
 * and the second leaves out those that had one. Both compile the same blocks in the same order with the same registers.
 * Leaving a test out is a bet that the second run repeats the first.
 */
import { Condition, negated } from '../../asm';
import { Stop, type Machine } from '../../runtime';
import { CELLS, Kind } from '../../runtime/layout';
import type { Types } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import type { InlineFrame } from '../functions/inline-frame';
import type { Rehearsal } from './rehearsal';

/** A test's record: a byte for each outcome, read together. */
const enum Outcomes {
  OnlyFalse = 1,
  OnlyTrue = 1 << 8,
}

const RECORD_SIZE = 2;
const RECORDS_PER_CELL = 2048;
/** More than a test and its counters take, so that they lie in one piece of code. */
const TEST_ROOM = 112;
/** The subject of the bet: the return type of no function. */
const REPETITION = -(2 ** 31);

export class Oracle {
  /** A test is one place in one inlining path, however many copies of it are compiled. */
  private readonly numbers = new Map<InlineFrame, Map<string, number>>();
  /** Where each test's record is in the heap. The second run allocates them too, to have the first's addresses. */
  private readonly records: number[] = [];

  constructor(
    private readonly compiler: Compiler,
    readonly rehearsal: Rehearsal,
  ) {}

  /** Wraps `emit`, which emits a test for these types and gives the condition under which it holds. */
  test(types: Types, emit: () => Condition): Condition {
    const { rehearsal } = this;
    const number = this.numberOf(types);
    this.compiler.asm.reserve(TEST_ROOM);
    if (rehearsal.outcomes === undefined) return this.record(emit(), this.records[number]);
    const outcomes = rehearsal.interruption === undefined ? rehearsal.outcomes[number] : undefined;
    if (outcomes === Outcomes.OnlyTrue) return this.omit(emit, Condition.Always);
    return outcomes === Outcomes.OnlyFalse ? this.omit(emit, Condition.Never) : emit();
  }

  /** Runs the guest to its next stop. The second run leaves tests out only of stretches that the first completed. */
  resume(machine: Machine, mayCollect: boolean): Stop {
    const { compiler, rehearsal, records } = this;
    if (!rehearsal.isFirstRun) rehearsal.witness(records.length);
    if (rehearsal.interruption !== undefined) {
      compiler.assumptions.break(REPETITION);
      compiler.linker.patchBrokenSegments();
    }
    const stop = machine.resume(mayCollect);
    if (!rehearsal.isFirstRun) return stop;
    if (compiler.heap.collections > 0) rehearsal.cannotRepeat('it needs a garbage collection');
    if (stop === Stop.Exit) rehearsal.witness(records.length);
    else rehearsal.cannotRepeat('the first run was stopped');
    return stop;
  }

  endFirstRun(): void {
    const { u16 } = this.compiler.heap;
    this.rehearsal.outcomes = this.records.map((record) => u16[record >>> 1]);
  }

  private numberOf(types: Types): number {
    const { frame, block, index, heap, functions } = this.compiler;
    const { records } = this;
    const key = `${block.id} ${index} ${types}`;
    let numbers = this.numbers.get(frame);
    if (numbers === undefined) this.numbers.set(frame, (numbers = new Map()));
    const known = numbers.get(key);
    if (known !== undefined) return known;
    numbers.set(key, records.length);
    const header = CELLS.Vector.size;
    const record =
      records.length % RECORDS_PER_CELL === 0
        ? functions.keep(heap.allocate(Kind.Bytes, header + RECORD_SIZE * RECORDS_PER_CELL)) + header
        : records[records.length - 1] + RECORD_SIZE;
    return records.push(record) - 1;
  }

  /** Keeps the flags. */
  private record(condition: Condition, record: number): Condition {
    const { asm, code, registers } = this.compiler;
    [condition, negated(condition)].forEach((skipsIf, byte) => {
      code.skipIf(skipsIf, () => asm.storeImm8(registers.fixedField(record, byte), 1));
    });
    return condition;
  }

  /** The test is emitted and then taken back, so that it does to the registers what it did in the first run. */
  private omit(emit: () => Condition, outcome: Condition): Condition {
    const { compiler } = this;
    const { asm, code, context } = compiler;
    const { position } = asm;
    const counterBytes = code.counterBytes.inline;
    const owners = [...context.owners];
    const marks = compiler.log?.rounds.at(-1)?.marks ?? [];
    const markCount = marks.length;
    const condition = emit();
    const hasSpilled = owners.some((owner, register) => owner !== context.owners[register]);
    if (hasSpilled) return condition;
    code.takeBack(position, counterBytes);
    marks.length = markCount;
    compiler.bet(REPETITION);
    return outcome;
  }
}
