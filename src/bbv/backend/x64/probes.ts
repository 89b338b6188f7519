/** For a mode that records how tests come out, and leaves some out. */
import { Condition } from '../../../asm';
import type { BackendHooks } from '../hooks';
import { not, type Test } from '../operands';
import { conditionOf, holdsIf } from './exits';
import { Family, type Tools } from './family';

/** More than a test and its counters take, so that they lie in one piece of code. */
const TEST_ROOM = 112;

export class Probes extends Family {
  constructor(
    tools: Tools,
    private readonly hooks: BackendHooks,
  ) {
    super(tools);
  }

  /** Call it before each test. */
  makeRoom(): void {
    this.asm.reserve(TEST_ROOM);
  }

  /** Sets the first of two bytes in the heap when the test fails, and the second when it holds. */
  record(test: Test, record: number): Test {
    const mark = (byte: number): void => this.asm.storeImm8(this.registers.fixedField(record, byte), 1);
    [test, not(test)].forEach((skipsIf, byte) => this.code.skipIf(conditionOf(skipsIf), () => mark(byte)));
    return test;
  }

  /**
   * Emits a test and takes it back, so that it does to the registers what it would have done, and gives one with a fixed
   * result. A test that had to move a value stays.
   */
  omit(emit: () => Test, result: boolean): { test: Test; isOmitted: boolean } {
    const { code } = this;
    const { position } = this.asm;
    const counterBytes = code.counterBytes.inline;
    const { owners } = this.cursor.context;
    const before = [...owners];
    const test = emit();
    if (before.some((owner, register) => owner !== owners[register])) return { test, isOmitted: false };
    code.takeBack(position, counterBytes);
    this.hooks.onOmittedTest?.();
    return { test: holdsIf(result ? Condition.Always : Condition.Never), isOmitted: true };
  }
}
