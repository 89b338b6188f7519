/**
 * Moves many values at once to the places, and the representations, that a version or a callee expects.
 *
 * Each place is written by one move at most, so a move is safe once nothing still to come reads its destination. When
 * no move is safe, those that are left form cycles. Saving one destination in a spare word unblocks its whole cycle,
 * which is then done before the word is needed again.
 */
import { at, Reg, type Address } from '../../../asm';
import { Types } from '../../../runtime/view';
import { FIRST_XMM, isOneType, NOWHERE, REGISTER_COUNT, VALUE_SIZE, type Value } from '../../context';
import { slotAddress } from './addresses';
import type { CodeSpace, Emitter } from './code-space';
import { IDLE_XMM, SCRATCH, SCRATCH_XMM, xmmOf } from './conventions';
import type { Registers } from './registers';

/** Places are the registers, one spare word that breaks cycles, and then the stack slots. */
const SPARE = REGISTER_COUNT;
const FIRST_SLOT = SPARE + 1;

interface Move {
  readonly value: Value;
  from: number;
  readonly to: number;
  /** What the destination takes the value for. */
  readonly types: Types;
}

function addressOf(place: number): Address {
  // Signal handlers leave the 128 bytes below rsp alone.
  return place === SPARE ? at(Reg.rsp, -VALUE_SIZE) : slotAddress(place - FIRST_SLOT);
}

function changesForm(value: Value, types: Types): boolean {
  if (isOneType(types)) return value.isBoxed || (types === Types.Float64 && value.types !== types);
  return !value.isBoxed && value.types !== Types.Float64;
}

export class Transfer {
  private readonly moves: Move[] = [];
  /** For each place, how many of the moves still to be emitted read it. */
  private readonly readers: number[] = [];
  private readonly asm: Emitter;

  constructor(
    private readonly code: CodeSpace,
    private readonly registers: Pick<Registers, 'boxInto'>,
  ) {
    this.asm = code.inline;
  }

  toRegister(value: Value, register: number, types: Types): void {
    if (value.register !== register || changesForm(value, types)) this.add(value, register, types);
  }

  toSlot(value: Value, slot: number, types: Types): void {
    if (value.slot !== slot || changesForm(value, types)) this.add(value, FIRST_SLOT + slot, types);
  }

  /** Emits the moves, in an order that overwrites nothing still to be read. The context is stale afterwards. */
  run(): void {
    const { moves, readers } = this;
    while (moves.length > 0) {
      let blocked = 0;
      for (let index = 0; index < moves.length; index++) {
        const move = moves[index];
        if (readers[move.to] > 0) {
          moves[blocked++] = move;
          continue;
        }
        this.emit(move);
        if (move.from !== move.to && move.from !== NOWHERE) readers[move.from]--;
      }
      if (blocked === moves.length) this.breakCycle(moves);
      while (moves.length > blocked) moves.pop();
    }
  }

  private add(value: Value, to: number, types: Types): void {
    const from =
      value.constant !== undefined ? NOWHERE : value.register !== NOWHERE ? value.register : FIRST_SLOT + value.slot;
    while (this.readers.length <= Math.max(from, to, SPARE)) this.readers.push(0);
    if (from !== to && from !== NOWHERE) this.readers[from]++;
    this.moves.push({ value, from, to, types });
  }

  private breakCycle(blocked: Move[]): void {
    const place = blocked[0].to;
    if (place < FIRST_XMM) {
      this.asm.store64(addressOf(SPARE), place);
    } else if (place < SPARE) {
      this.asm.storeDouble(addressOf(SPARE), xmmOf(place));
    } else {
      this.asm.mov64(SCRATCH, addressOf(place));
      this.asm.store64(addressOf(SPARE), SCRATCH);
    }
    this.readers[SPARE] = this.readers[place];
    this.readers[place] = 0;
    for (const move of blocked) if (move.from === place && move.to !== place) move.from = SPARE;
  }

  private emit({ value, from, to, types }: Move): void {
    const { asm } = this;
    if (types === Types.Float64) {
      this.emitDouble(value, from, to);
      return;
    }
    const isRegister = from !== NOWHERE && from < SPARE;
    let register: Reg = to < SPARE ? to : SCRATCH;
    if (to >= SPARE && isRegister && from < FIRST_XMM && !changesForm(value, types)) register = from;
    else if (!isOneType(types)) this.registers.boxInto(register, value, isRegister ? from : NOWHERE, addressOf(from));
    else if (value.constant) asm.movImm32(register, value.constant.payload);
    else asm.mov32(register, isRegister ? from : addressOf(from));
    if (to >= SPARE) asm.store64(addressOf(to), register);
  }

  private emitDouble(value: Value, from: number, to: number): void {
    const { asm } = this;
    let register = to < SPARE ? xmmOf(to) : SCRATCH_XMM;
    if (value.constant) asm.loadDouble(register, this.code.double(value.constant.payload));
    else if (value.types === Types.Int32) asm.int32ToDouble(register, IDLE_XMM, from < SPARE ? from : addressOf(from));
    else if (from >= SPARE) asm.loadDouble(register, addressOf(from));
    else if (from < FIRST_XMM) asm.bitsToDouble(register, from);
    else if (to < SPARE) asm.moveDouble(register, xmmOf(from));
    else register = xmmOf(from);
    if (to >= SPARE) asm.storeDouble(addressOf(to), register);
  }
}
