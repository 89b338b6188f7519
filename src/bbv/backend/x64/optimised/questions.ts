/** The compares of guards, branches and selections. Each sets the flags, and gives the condition under which it holds. */
import { Alu, at, Condition, negated, Reg, Shift } from '../../../../asm';
import { State, Types } from '../../../../runtime/view';
import { VALUE_SHIFT } from '../../../context';
import { Ask, type Node, type Question } from '../../nodes';
import { IntOp, Relation } from '../../operands';
import { stateAddress } from '../addresses';
import type { Emitter } from '../code-space';
import { IDLE_XMM, SCRATCH, SCRATCH_XMM } from '../conventions';
import { compareForEquality } from '../doubles';
import { ALU } from '../integers';
import { compareUpperHalf, isToldByPayload } from '../tags';
import { CONDITIONS, MIRRORED } from '../tests';
import type { GraphTools, Places } from './places';

const SIGN_SHIFT = 31;

export class Questions {
  private readonly asm: Emitter;

  constructor(
    private readonly tools: GraphTools,
    private readonly places: Places,
  ) {
    this.asm = tools.code.inline;
  }

  ask(node: Node): Condition {
    const question = node.test as Question;
    if (question.event !== undefined) this.tools.code.countEvent(question.event);
    this.countPlace(question.counter);
    const yes = this.compare(node, question);
    return node.isNegated ? negated(yes) : yes;
  }

  countPlace(counter: number | undefined): void {
    if (counter) this.tools.code.count(this.tools.gates.locate(counter));
  }

  private compare(node: Node, { ask, detail, known }: Question): Condition {
    const { asm, places } = this;
    switch (ask) {
      case Ask.Compare:
        return this.compareWords(node, detail);
      case Ask.CompareDoubles:
        if (detail === Relation.Equal) return compareForEquality(asm, places.doubleIn(node, 0), places.double(node, 1));
        // With the operands swapped, a NaN makes "above" false.
        asm.compareDoubles(places.doubleIn(node, 1), places.double(node, 0));
        return detail === Relation.Less ? Condition.Above : Condition.AboveOrEqual;
      case Ask.HasBits: {
        const subject = places.immediate(node, 0) === undefined ? 0 : 1;
        const bits = places.immediate(node, 1 - subject);
        if (bits === undefined) asm.test32(places.word(node, 0), places.wordIn(node, 1));
        else asm.testImm32(places.word(node, subject), bits);
        return Condition.NotEqual;
      }
      case Ask.Identical:
        asm.alu64(Alu.Cmp, this.tools.registers.boxed(places.value(node, 0)), places.word(node, 1));
        return Condition.Equal;
      case Ask.HasTypes:
        if (!isToldByPayload(known, detail))
          return compareUpperHalf(this.tools.code, places.upperHalf(node, 0), known, detail);
        this.compareWith(node, 0, 0);
        return (detail & Types.Object) !== 0 ? Condition.NotEqual : Condition.Equal;
      case Ask.Fits:
        return this.tryArithmetic(node, detail);
      case Ask.Truncates:
        asm.truncateToInt64(SCRATCH, places.double(node, 0));
        asm.aluImm64(Alu.Cmp, SCRATCH, 1);
        return Condition.NoOverflow;
      case Ask.IsMinusZero:
        return this.testMinusZero(node);
      case Ask.IsPositiveInteger:
        return this.testPositiveInteger(node);
      case Ask.HasStackRoom:
        return this.testStackRoom(node);
    }
  }

  private compareWith(node: Node, position: number, word: number): void {
    const operand = this.places.word(node, position);
    if (word === 0 && typeof operand === 'number') this.asm.test32(operand, operand);
    else this.asm.aluImm32(Alu.Cmp, operand, word);
  }

  private compareWords(node: Node, relation: Relation): Condition {
    const { asm, places } = this;
    const [left, right] = [places.immediate(node, 0), places.immediate(node, 1)];
    const isSwapped =
      right === undefined && (left !== undefined || places.register(node, 0) < places.register(node, 1));
    const [first, second] = isSwapped ? [1, 0] : [0, 1];
    const word = isSwapped ? left : right;
    if (word !== undefined) this.compareWith(node, first, word);
    else asm.alu32(Alu.Cmp, places.wordIn(node, first), places.word(node, second));
    return (isSwapped ? MIRRORED : CONDITIONS)[relation];
  }

  private tryArithmetic(node: Node, op: IntOp): Condition {
    const { asm, places } = this;
    const right = places.immediate(node, 1);
    places.copyWord(SCRATCH, node, 0);
    if (op !== IntOp.Multiply && right !== undefined) asm.aluImm32(ALU[op] as Alu, SCRATCH, right);
    else if (op !== IntOp.Multiply) asm.alu32(ALU[op] as Alu, SCRATCH, places.word(node, 1));
    else if (right !== undefined) asm.imulImm32(SCRATCH, SCRATCH, right);
    else asm.imul32(SCRATCH, places.word(node, 1));
    return Condition.NoOverflow;
  }

  /** The product is below the sign bit of either factor only if it is 0 and that is 1. */
  private testMinusZero(node: Node): Condition {
    const { asm, places } = this;
    const [product, factor] = [places.immediate(node, 0), places.immediate(node, 2)];
    places.copyWord(SCRATCH, node, 1);
    if (factor === undefined) asm.alu32(Alu.Or, SCRATCH, places.word(node, 2));
    else asm.aluImm32(Alu.Or, SCRATCH, factor);
    asm.shiftImm32(Shift.Right, SCRATCH, SIGN_SHIFT);
    if (product === undefined) asm.alu32(Alu.Cmp, SCRATCH, places.word(node, 0));
    else asm.aluImm32(Alu.Cmp, SCRATCH, product);
    return Condition.Above;
  }

  /** Inequality makes a mask of zero, which then fails the test for a positive number. */
  private testPositiveInteger(node: Node): Condition {
    const { asm } = this;
    const from = this.places.double(node, 0);
    asm.truncateToInt64(SCRATCH, from);
    asm.int64ToDouble(SCRATCH_XMM, IDLE_XMM, SCRATCH);
    asm.equalityMask(SCRATCH_XMM, SCRATCH_XMM, from);
    asm.storeDouble(at(Reg.rsp, -8), SCRATCH_XMM);
    asm.alu64(Alu.And, SCRATCH, at(Reg.rsp, -8));
    return Condition.Greater;
  }

  private testStackRoom(node: Node): Condition {
    const { asm } = this;
    const limit = stateAddress(State.stackLimit);
    if (node.inputs.length > 0) {
      asm.lea32(SCRATCH, at(this.places.wordIn(node, 0), 1));
      asm.shiftImm64(Shift.Left, SCRATCH, VALUE_SHIFT);
      asm.alu64(Alu.Add, SCRATCH, limit);
    }
    asm.alu64(Alu.Cmp, Reg.rsp, node.inputs.length > 0 ? SCRATCH : limit);
    return Condition.AboveOrEqual;
  }
}
