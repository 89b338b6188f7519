/**
 * The ways out of optimised code. Each is a call of the host until it is first taken. Then it gets the moves that turn the
 * frame into what the hot code expects at its destination, and a jump there.
 */
import { Alu, at, Reg } from '../../../../asm';
import { Types } from '../../../../runtime/view';
import { NOWHERE, Value, VALUE_SIZE, type Context } from '../../../context';
import type { Departure, Destination, Leaving } from '../../graph';
import { FIRST_SLOT, Low, type Node } from '../../nodes';
import { IntOp } from '../../operands';
import { homeOf, slotAddress } from '../addresses';
import { Generic, IDLE_XMM, SCRATCH, SCRATCH_XMM } from '../conventions';
import { FLOAT_OPS } from '../doubles';
import { placed, valueAt, type GraphTools } from './places';

/** A double that is worked out on the way. */
interface Recipe {
  readonly op: Low;
  readonly detail: number;
  readonly inputs: readonly Source[];
}

/** A number packs a place and its types, since most departures are never taken. */
type Source = number | Value | Recipe;

const PLACE_SHIFT = 11;

/** All that is kept of a departure once its graph has gone. */
export class WayOut {
  readonly destination: Destination;
  readonly cause: Leaving;
  readonly sources: Source[];
  /** A sum or a difference that has overflowed in the register of an input, which is to be worked back. */
  readonly undo: { readonly op: Alu; readonly register: Reg; readonly other: Value } | undefined;

  constructor(node: Node) {
    const { destination, cause, values, places, results = values } = node.departure as Departure;
    const sourceOf = (value: Node): Source => {
      if (value.constant !== undefined) return Value.of(value.constant);
      const index = values.indexOf(value);
      if (index >= 0) return (places[index] << PLACE_SHIFT) | value.types;
      return value.op === Low.Unbox
        ? sourceOf(value.inputs[0])
        : { op: value.op, detail: value.detail, inputs: value.inputs.map(sourceOf) };
    };
    this.destination = destination;
    this.cause = cause;
    this.sources = results.map(sourceOf);
    const position = node.op === Low.Int && places.includes(node.place) ? node.places!.indexOf(node.place) : NOWHERE;
    const other = position === NOWHERE ? undefined : valueAt(node.inputs[1 - position], node.places![1 - position]);
    this.undo = other && { op: node.detail === IntOp.Add ? Alu.Sub : Alu.Add, register: node.place, other };
  }
}

export class Departures {
  private nextSlot = 0;

  constructor(private readonly tools: GraphTools) {}

  /** The frame has so many slots. Any result of a call that is not among the sources stays where it is. */
  emitMoves({ sources, undo }: WayOut, slotCount: number, target: Context): void {
    const { transfer } = this.tools;
    const asm = this.tools.code.inline;
    const wanted = target.distinctValues();
    if (undo?.other.constant) asm.aluImm32(undo.op, undo.register, undo.other.low);
    else if (undo) asm.alu32(undo.op, undo.register, this.wordOf(undo.other));
    this.nextSlot = Math.max(slotCount, target.frameSlots);
    const top = this.nextSlot + sources.reduce((count: number, source) => count + countRecipes(source), 0);
    asm.lea64(Reg.rsp, at(Reg.rbp, -VALUE_SIZE * top));
    sources.forEach((source, index) => {
      const value = this.evaluate(source);
      if (index === wanted.length) return transfer.toRegister(value, Generic.Result, Types.Any);
      const { register, slot, types } = wanted[index];
      if (register !== NOWHERE) transfer.toRegister(value, register, types);
      if (slot !== NOWHERE) transfer.toSlot(value, slot, types);
    });
    transfer.run();
    if (top !== target.frameSlots) asm.lea64(Reg.rsp, at(Reg.rbp, -VALUE_SIZE * target.frameSlots));
  }

  private wordOf(value: Value): Reg | ReturnType<typeof homeOf> {
    return value.register === NOWHERE ? homeOf(value) : value.register;
  }

  /** A recipe's result is left in a slot past both frames. */
  private evaluate(source: Source): Value {
    if (typeof source === 'number') return placed(source & Types.Any, source >> PLACE_SHIFT);
    if (source instanceof Value) return source;
    const asm = this.tools.code.inline;
    const inputs = source.inputs.map((input) => this.evaluate(input));
    const slot = this.nextSlot++;
    if (source.op === Low.Double) {
      this.tools.registers.storeBoxed(slotAddress(slot), inputs[0]);
      asm.loadDouble(SCRATCH_XMM, slotAddress(slot));
      this.tools.registers.storeBoxed(slotAddress(slot), inputs[1]);
      asm.floatOp(FLOAT_OPS[source.detail], SCRATCH_XMM, SCRATCH_XMM, slotAddress(slot));
    } else {
      asm.mov32(SCRATCH, this.wordOf(inputs[0]));
      if (source.op === Low.IntToDouble) asm.int32ToDouble(SCRATCH_XMM, IDLE_XMM, SCRATCH);
      else asm.int64ToDouble(SCRATCH_XMM, IDLE_XMM, SCRATCH);
    }
    asm.storeDouble(slotAddress(slot), SCRATCH_XMM);
    return placed(Types.Float64, FIRST_SLOT + slot);
  }
}

function countRecipes(source: Source): number {
  if (typeof source === 'number' || source instanceof Value) return 0;
  return source.inputs.reduce((count: number, input) => count + countRecipes(input), 1);
}
