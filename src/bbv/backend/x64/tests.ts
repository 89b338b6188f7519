/** Compares, of tags, payloads and memory. Each leaves the flags set, and gives the condition to branch on. */
import { Alu, at, Condition, Reg, Shift, type Address, type RegOrAddress } from '../../../asm';
import { Kind, Offset, State, Tag, Types } from '../../../runtime/view';
import { NOWHERE, PAYLOAD_BITS, TAG_OFFSET, VALUE_SHIFT, type Origin, type Value } from '../../context';
import type { CompiledFunction } from '../../functions';
import type { TestOps } from '../backend';
import type { BackendHooks } from '../hooks';
import type { Relation, Test } from '../operands';
import { homeOf, stateAddress } from './addresses';
import type { CodeSpace, Emitter } from './code-space';
import { SCRATCH, tagWord } from './conventions';
import { holdsIf } from './exits';
import type { Registers } from './registers';
import { compareUpperHalf, isToldByPayload, loadTypes } from './tags';

/** By Relation: as written, and with the operands swapped. */
export const CONDITIONS = [Condition.Equal, Condition.Less, Condition.LessOrEqual, Condition.Below];
export const MIRRORED = [Condition.Equal, Condition.Greater, Condition.GreaterOrEqual, Condition.Above];

export function compareCallableKind(asm: Emitter, kind: Address): Condition {
  asm.movzx8(SCRATCH, kind);
  asm.aluImm32(Alu.Sub, SCRATCH, Kind.Function);
  asm.aluImm32(Alu.Cmp, SCRATCH, Kind.CallableProxy - Kind.Function);
  return Condition.BelowOrEqual;
}

export class Tests implements TestOps {
  /** The observer's counter for the last type test. */
  lastCounter: number | undefined = undefined;
  private readonly asm: Emitter;

  constructor(
    private readonly code: CodeSpace,
    private readonly registers: Registers,
    private readonly hooks: BackendHooks,
  ) {
    this.asm = code.inline;
  }

  hasTypes(value: Value, types: Types): Test {
    const { hooks } = this;
    if (hooks.aroundTypeTest === undefined || types === Types.Hole) return holdsIf(this.compareTag(value, types));
    return hooks.aroundTypeTest(types, () => holdsIf(this.compareTag(value, types)));
  }

  typesOf(result: Value, value: Value): void {
    this.code.countEvent('tagRead');
    this.countTypeTest(value.origin);
    const to = this.registers.assign(result);
    loadTypes(this.asm, to, this.upperHalf(value));
  }

  isCallable(value: Value): Test {
    return holdsIf(compareCallableKind(this.asm, this.registers.field(value, Offset.kind)));
  }

  isNonZero(value: Value): Test {
    const operand = this.registers.payloadOperand(value);
    if (typeof operand === 'number') this.asm.test32(operand, operand);
    else this.asm.aluImm32(Alu.Cmp, operand, 0);
    return holdsIf(Condition.NotEqual);
  }

  compare(x: Value, relation: Relation, y: Value): Test {
    if (x.constant) this.comparePayloads(y, x);
    else this.comparePayloads(x, y);
    return holdsIf((x.constant ? MIRRORED : CONDITIONS)[relation]);
  }

  hasBits(x: Value, bits: Value): Test {
    const { asm, registers } = this;
    if (bits.constant) asm.testImm32(registers.payloadOperand(x), bits.low);
    else asm.test32(registers.payloadOperand(x), registers.payload(bits));
    return holdsIf(Condition.NotEqual);
  }

  identical(x: Value, y: Value): Test {
    const { registers } = this;
    if (x.types === y.types && !x.isBoxed && x.types !== Types.Float64) {
      this.comparePayloads(x, y);
    } else {
      if (x.isBoxed || y.isBoxed) this.countTypeTest((x.isBoxed ? x : y).origin);
      const left = registers.boxed(x, x.isBoxed ? registers.load(x) : registers.temporary());
      this.asm.alu64(Alu.Cmp, left, registers.boxed(y));
    }
    return holdsIf(Condition.Equal);
  }

  holdsWord(from: Address, word: number): Test {
    this.asm.aluImm32(Alu.Cmp, from, word);
    return holdsIf(Condition.Equal);
  }

  isBelowWord(index: Value, from: Address): Test {
    if (index.constant === undefined) this.asm.alu32(Alu.Cmp, this.registers.payload(index), from);
    else this.asm.aluImm32(Alu.Cmp, from, index.low);
    return holdsIf(index.constant === undefined ? Condition.Below : Condition.Above);
  }

  holdsTag(from: Address, tag: Tag): Test {
    return this.holdsWord(from.plus(TAG_OFFSET), tagWord(tag));
  }

  hasStackRoom(argumentCount?: Value): Test {
    const { asm, registers } = this;
    let limit: RegOrAddress = stateAddress(State.stackLimit);
    if (argumentCount !== undefined) {
      const size = registers.temporary();
      asm.lea32(size, at(registers.payload(argumentCount), 1));
      asm.aluImm32(Alu.And, size, -2);
      asm.shiftImm64(Shift.Left, size, VALUE_SHIFT);
      asm.alu64(Alu.Add, size, limit);
      limit = size;
    }
    asm.alu64(Alu.Cmp, Reg.rsp, limit);
    return holdsIf(Condition.AboveOrEqual);
  }

  spendRun({ info }: CompiledFunction): Test {
    this.asm.aluImm32(Alu.Sub, this.registers.fixedField(info, Offset.warmth), 1);
    return holdsIf(Condition.NoSign);
  }

  /** For an observer that counts each type test a second time, by its place. */
  countTypeTest(origin: Origin): void {
    const counter = (this.lastCounter = this.hooks.counterOfTest?.(origin));
    if (counter !== undefined) this.code.count(this.registers.fixedField(counter, 0));
  }

  private compareTag(value: Value, types: Types): Condition {
    if (types !== Types.Hole) this.countTypeTest(value.origin);
    if (!isToldByPayload(value.types, types))
      return compareUpperHalf(this.code, this.upperHalf(value), value.types, types);
    this.isNonZero(value);
    return (types & Types.Object) !== 0 ? Condition.NotEqual : Condition.Equal;
  }

  private upperHalf(value: Value): RegOrAddress {
    if (value.register === NOWHERE) return homeOf(value).plus(TAG_OFFSET);
    this.asm.rorx64(SCRATCH, this.registers.load(value), PAYLOAD_BITS);
    return SCRATCH;
  }

  private comparePayloads(x: Value, y: Value): void {
    const { asm, registers } = this;
    if (y.constant && y.types !== Types.Float64) asm.aluImm32(Alu.Cmp, registers.payloadOperand(x), y.constant.payload);
    else asm.alu32(Alu.Cmp, x.isBoxed ? registers.load(x) : registers.payload(x), registers.payloadOperand(y));
  }
}
