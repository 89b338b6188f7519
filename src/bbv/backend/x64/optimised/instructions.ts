/** The instructions of the nodes that compute, load and store. A result is always in a register. */
import { Alu, at, Condition, FloatOp, indexed, negated, Reg, Shift } from '../../../../asm';
import { Types, Unit } from '../../../../runtime/view';
import { NOWHERE, PAYLOAD_BITS, TAG_OFFSET, tagOf, UNDEFINED, VALUE_SHIFT } from '../../../context';
import { Halves, Low, type Node } from '../../nodes';
import { commutes, DoubleOp, IntOp } from '../../operands';
import { incomingAddress, incomingAt, outgoingAddress } from '../addresses';
import type { Emitter } from '../code-space';
import { HEAP, IDLE_XMM, SCRATCH, SCRATCH_XMM, tagWord, xmmOf } from '../conventions';
import { applyFunction, FLOAT_OPS } from '../doubles';
import { ALU, divideByConstant, SHIFT_COUNT_MASK, takeUpperBits } from '../integers';
import { loadFloat, loadNarrow, markCard } from '../memory';
import { compareUpperHalf, loadTypes } from '../tags';
import { divides } from './constraints';
import type { GraphTools, Places } from './places';
import type { Questions } from './questions';

const SHIFTS: Partial<Record<IntOp, Shift>> = {
  [IntOp.ShiftLeft]: Shift.Left,
  [IntOp.ShiftRight]: Shift.RightSigned,
  [IntOp.ShiftRightUnsigned]: Shift.Right,
  [IntOp.RotateLeft]: Shift.RotateLeft,
};

export class Instructions {
  private readonly asm: Emitter;

  constructor(
    private readonly tools: GraphTools,
    private readonly places: Places,
    private readonly questions: Questions,
  ) {
    this.asm = tools.code.inline;
  }

  /** One that has a test leaves the overflow flag set if that fails. */
  emit(node: Node): void {
    const { asm, places, tools } = this;
    const to = node.place;
    if (node.types === Types.Float64) return this.emitDouble(node);
    switch (node.op) {
      case Low.Argument:
        tools.registers.boxConstant(to, UNDEFINED);
        asm.aluImm32(Alu.Cmp, places.word(node, 0), node.detail);
        return asm.cmov64(Condition.Above, to, incomingAddress(node.detail));
      case Low.ChosenArgument:
        return this.chooseArgument(node);
      case Low.Int:
        return this.emitInt(node);
      case Low.LeadingZeros:
        return asm.lzcnt32(to, places.word(node, 0));
      case Low.Box:
        return tools.registers.boxInto(to, places.value(node, 0));
      case Low.Unbox:
      case Low.Retag:
        if (node.inputs[0].types !== Types.Float64) return places.copyWord(to, node, 0);
        asm.doubleToBits(to, places.doubleIn(node, 0));
        return asm.mov32(to, to);
      case Low.TypesOf:
        tools.code.countEvent('tagRead');
        this.questions.countPlace(node.offset);
        return loadTypes(asm, to, places.upperHalf(node, 0));
      case Low.Absolute:
        return asm.lea64(to, indexed(HEAP, places.wordIn(node, 0, to), 0, 0));
      case Low.HighBits:
        asm.doubleToBits(to, places.doubleIn(node, 0));
        return asm.shiftImm64(Shift.Right, to, PAYLOAD_BITS);
      case Low.DoubleToInt:
        return asm.truncateToInt32(to, places.double(node, 0));
      case Low.Truncate:
        asm.truncateToInt64(SCRATCH, places.double(node, 0));
        asm.mov32(to, SCRATCH);
        // Failure gives the lowest integer, the only one from which subtracting 1 overflows.
        return node.test && asm.aluImm64(Alu.Cmp, SCRATCH, 1);
      case Low.DoubleRemainder:
        return this.emitRemainder(node);
      case Low.Select:
        return this.select(node);
      case Low.Load:
        if (node.detail < Unit.I32) return loadNarrow(asm, to, node.detail, places.address(node));
        return node.isBoxed ? asm.mov64(to, places.address(node)) : asm.mov32(to, places.address(node));
      case Low.Store:
        return this.store(node);
      case Low.MarkCard:
        return markCard(tools.code, places.address(node));
      default:
        throw new Error(`There are no instructions for node ${node.id}`);
    }
  }

  private emitDouble(node: Node): void {
    const { asm, places, tools } = this;
    const to = xmmOf(node.place);
    switch (node.op) {
      case Low.Unbox:
      case Low.Retag:
        return this.unboxDouble(node);
      case Low.IntToDouble:
        return asm.int32ToDouble(to, IDLE_XMM, places.word(node, 0));
      case Low.UnsignedToDouble:
        return asm.int64ToDouble(to, IDLE_XMM, places.wordIn(node, 0));
      case Low.NumberToDouble: {
        this.unboxDouble(node);
        this.questions.countPlace(node.offset);
        const isInt = compareUpperHalf(tools.code, places.upperHalf(node, 0), Types.Number, Types.Int32);
        const end = tools.code.branch(Types.Int32, isInt, tools.code.outlined.position);
        tools.code.outlined.int32ToDouble(to, IDLE_XMM, places.word(node, 0));
        return void tools.code.outlined.jump(end);
      }
      case Low.Double: {
        // Of two NaNs the first is the result, and any that can be here is canonical but for its sign.
        const isSymmetric = node.detail === DoubleOp.Add || node.detail === DoubleOp.Multiply;
        const first =
          isSymmetric && places.register(node, 0) === NOWHERE && places.register(node, 1) !== NOWHERE ? 1 : 0;
        return asm.floatOp(FLOAT_OPS[node.detail], to, places.doubleIn(node, first), places.double(node, 1 - first));
      }
      case Low.DoubleFunction:
        return applyFunction(tools.code, node.detail, to, places.doubleIn(node, 0));
      default:
        if (node.detail === Unit.Value) asm.loadDouble(to, places.address(node));
        else loadFloat(tools.code, to, node.detail, places.address(node));
    }
  }

  private unboxDouble(node: Node): void {
    const from = this.places.word(node, 0);
    if (typeof from === 'number') this.asm.bitsToDouble(xmmOf(node.place), from);
    else this.asm.loadDouble(xmmOf(node.place), from);
  }

  private emitInt(node: Node): void {
    const { asm, places } = this;
    const { place: to } = node;
    const op: IntOp = node.detail;
    if (op === IntOp.Divide || op === IntOp.Remainder) return this.divide(node);
    if (op === IntOp.MultiplyHigh || op === IntOp.Borrow) {
      places.copyWord(SCRATCH, node, 1);
      places.copyWord(to, node, 0);
      return takeUpperBits(asm, op, to, SCRATCH);
    }
    const isSwapped = commutes(op) && (places.register(node, 1) === to || places.immediate(node, 0) !== undefined);
    const [left, right] = isSwapped ? [1, 0] : [0, 1];
    const word = places.immediate(node, right);
    const [x, y] = [places.register(node, left), places.register(node, right)];
    const shift = SHIFTS[op];
    if (shift !== undefined && word === undefined) {
      const count = places.wordIn(node, right);
      return asm.shift32(shift, to, places.word(node, left, count === to ? SCRATCH : to), count);
    }
    if (op === IntOp.Multiply && word !== undefined) return asm.imulImm32(to, places.word(node, left), word);
    if (node.test === undefined && x !== NOWHERE && x !== to) {
      if (op === IntOp.Add && y !== NOWHERE) return asm.lea32(to, indexed(x, y, 0, 0));
      if (op <= IntOp.Subtract && word !== undefined) return asm.lea32(to, at(x, op === IntOp.Add ? word : -word | 0));
    }
    if (x !== to) places.copyWord(to, node, left);
    if (shift !== undefined) asm.shiftImm32(shift, to, (word as number) & SHIFT_COUNT_MASK);
    else if (op === IntOp.Multiply) asm.imul32(to, places.word(node, right));
    else if (word === undefined) asm.alu32(ALU[op] as Alu, to, places.word(node, right));
    else asm.aluImm32(ALU[op] as Alu, to, word);
  }

  private divide(node: Node): void {
    const { asm, places } = this;
    if (!divides(node)) {
      places.copyWord(node.place, node, 0);
      return divideByConstant(asm, node.place, node.inputs[1].low, node.detail === IntOp.Remainder);
    }
    places.copyWord(SCRATCH, node, 1);
    places.copyWord(Reg.rax, node, 0);
    asm.cdq();
    asm.idiv32(SCRATCH);
  }

  private emitRemainder(node: Node): void {
    const { asm, places } = this;
    if (!divides(node)) {
      asm.truncateToInt64(node.place, places.double(node, 0));
      return asm.aluImm32(Alu.And, node.place, node.inputs[1].low - 1);
    }
    places.copyWord(SCRATCH, node, 1);
    asm.truncateToInt64(Reg.rax, places.double(node, 0));
    asm.movImm32(Reg.rdx, 0);
    asm.div64(SCRATCH);
  }

  /** No move changes the flags. */
  private select(node: Node): void {
    const { asm, places } = this;
    const { place: to, isBoxed } = node;
    const holds = this.questions.ask(node);
    const [first, second] = places.register(node, 2) === to ? [2, 3] : [3, 2];
    const from = places.word(node, first, to);
    if (from !== to) asm[isBoxed ? 'mov64' : 'mov32'](to, from);
    asm[isBoxed ? 'cmov64' : 'cmov32'](second === 2 ? holds : negated(holds), to, places.word(node, second));
  }

  private chooseArgument(node: Node): void {
    const { asm, places } = this;
    const count = node.inputs.length - 1;
    for (let index = 0; index < count; index++)
      this.tools.registers.storeBoxed(outgoingAddress(index), places.value(node, 1 + index));
    const index = places.wordIn(node, 0);
    asm.mov64(node.place, count === 0 ? incomingAt(index) : indexed(Reg.rsp, index, VALUE_SHIFT, 0));
  }

  private store(node: Node): void {
    const { asm, places } = this;
    const { detail: unit } = node;
    const to = places.address(node);
    const { types, constant } = node.inputs[2];
    if (unit === Unit.Value) return this.tools.registers.storeBoxed(to, places.value(node, 2));
    if (unit === Unit.F64) return asm.storeDouble(to, places.doubleIn(node, 2));
    if (unit === Unit.F32) {
      const from = places.doubleIn(node, 2);
      asm.floatOp(FloatOp.ToSingle, SCRATCH_XMM, from, from);
      return asm.storeSingle(to, SCRATCH_XMM);
    }
    if (unit <= Unit.U8) return constant ? asm.storeImm8(to, constant.payload) : asm.store8(to, places.wordIn(node, 2));
    if (unit <= Unit.U16) return asm.store16(to, places.wordIn(node, 2));
    if (constant) asm.storeImm32(to, constant.payload);
    else asm.store32(to, places.wordIn(node, 2));
    if (unit === Halves.Both) asm.storeImm32(to.plus(TAG_OFFSET), tagWord(tagOf(types)));
  }
}
