/** The operands of a node, wherever the allocation has put them: in a register, a slot, memory, or nowhere. */
import { at, indexed, type Address, type Reg, type RegOrAddress, type Xmm, type XmmOrAddress } from '../../../../asm';
import { Types } from '../../../../runtime/view';
import { NOWHERE, PAYLOAD_BITS, TAG_OFFSET, Value } from '../../../context';
import type { BackendHooks } from '../../hooks';
import { FIRST_SLOT, Low, type Node } from '../../nodes';
import { inCell, slotAddress } from '../addresses';
import type { CallSequences } from '../call-sequences';
import type { CodeSpace, Emitter } from '../code-space';
import { HEAP, SCRATCH, SCRATCH_XMM, xmmOf } from '../conventions';
import type { Tools } from '../family';
import type { Frames } from '../frames';
import type { Gates } from '../gates';
import type { SafePoints } from '../safe-points';
import type { Segments } from '../segments';

export interface GraphTools extends Tools {
  readonly sequences: CallSequences;
  readonly segments: Segments;
  readonly safePoints: SafePoints;
  readonly frames: Frames;
  readonly gates: Gates;
  readonly hooks: BackendHooks;
}

export function addressOfPlace(place: number): Address {
  return slotAddress(place - FIRST_SLOT);
}

/** As the moves and the boxing of the other back end take it. */
export function placed(types: Types, place: number): Value {
  const value = new Value(Types.Any);
  value.types = types;
  if (place >= FIRST_SLOT) value.slot = place - FIRST_SLOT;
  else value.register = place;
  return value;
}

/** A machine address is moved whole, as a boxed value is. */
export function movedAs(node: Node): Types {
  return node.op === Low.Absolute ? Types.Any : node.types;
}

export function valueAt(node: Node, place: number): Value {
  return node.constant === undefined ? placed(movedAs(node), place) : Value.of(node.constant);
}

export class Places {
  private readonly asm: Emitter;

  constructor(private readonly code: CodeSpace) {
    this.asm = code.inline;
  }

  value(node: Node, position: number): Value {
    return valueAt(node.inputs[position], node.places![position]);
  }

  /** The low 32 bits of an input that is a constant. */
  immediate({ inputs, memoryOperand }: Node, position: number): number | undefined {
    const payload = position === memoryOperand ? undefined : inputs[position].constant?.payload;
    return payload === undefined ? undefined : payload | 0;
  }

  /** NOWHERE unless the input is in one. */
  register({ places, memoryOperand }: Node, position: number): number {
    return position === memoryOperand || places![position] >= FIRST_SLOT ? NOWHERE : places![position];
  }

  /** An input that is no double. A constant is put in `spare`. */
  word(node: Node, position: number, spare: Reg = SCRATCH): RegOrAddress {
    if (position === node.memoryOperand) return this.address(node);
    const place = node.places![position];
    if (place !== NOWHERE) return place >= FIRST_SLOT ? addressOfPlace(place) : place;
    this.asm.movImm32(spare, this.immediate(node, position) as number);
    return spare;
  }

  /** The same in a register: its own, or else `spare`. */
  wordIn(node: Node, position: number, spare: Reg = SCRATCH): Reg {
    const operand = this.word(node, position, spare);
    if (typeof operand === 'number') return operand;
    this.asm.mov32(spare, operand);
    return spare;
  }

  copyWord(to: Reg, node: Node, position: number): void {
    const from = this.word(node, position, to);
    if (from !== to || node.inputs[position].isBoxed) this.asm.mov32(to, from);
  }

  double(node: Node, position: number): XmmOrAddress {
    if (position === node.memoryOperand) return this.address(node);
    const place = node.places![position];
    if (place === NOWHERE) return this.code.double(node.inputs[position].constant!.payload);
    return place >= FIRST_SLOT ? addressOfPlace(place) : xmmOf(place);
  }

  doubleIn(node: Node, position: number): Xmm {
    const operand = this.double(node, position);
    if (typeof operand === 'number') return operand;
    this.asm.loadDouble(SCRATCH_XMM, operand);
    return SCRATCH_XMM;
  }

  /** Of a boxed input. */
  upperHalf(node: Node, position: number): RegOrAddress {
    const operand = this.word(node, position);
    if (typeof operand !== 'number') return operand.plus(TAG_OFFSET);
    this.asm.rorx64(SCRATCH, operand, PAYLOAD_BITS);
    return SCRATCH;
  }

  /** A base that has an index is a constant or a machine address. */
  address(node: Node): Address {
    const { addressAt, inputs, offset, shift } = node;
    const [base, index] = [node.places![addressAt], node.places![addressAt + 1]];
    const isAbsolute = inputs[addressAt].op === Low.Absolute;
    if (base !== NOWHERE && !isAbsolute) return inCell(base, offset);
    const displacement = offset + (isAbsolute ? 0 : inputs[addressAt].constant!.payload);
    const start = isAbsolute ? base : HEAP;
    return index === NOWHERE ? at(start, displacement) : indexed(start, index, shift, displacement);
  }
}
