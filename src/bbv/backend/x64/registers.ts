/**
 * Puts values where instructions need them: register allocation, spilling, boxing and unboxing.
 *
 * It looks no further than the op in hand. Each register that the op is given stays locked until `dropTemporaries`, so
 * loading one operand never evicts another. The context says where every value is, and is changed in the same step as
 * the code that moves it. That is why a stub can be left after any instruction, with the context as it then stands.
 */
import { Alu, at, Reg, type Address, type RegOrAddress, type Xmm, type XmmOrAddress } from '../../../asm';
import { Tag, Types, type Boxed } from '../../../runtime/view';
import { Context, FIRST_XMM, isOneType, NOWHERE, SINGLETONS, tagOf, Value, VALUE_SIZE } from '../../context';
import type { Cursor } from '../../functions';
import type { ValueOps } from '../backend';
import { homeOf, inCell, slotAddress } from './addresses';
import type { CodeSpace, Emitter } from './code-space';
import { bankOf, CANONICAL_NAN_HIGH, GENERAL_REGISTERS, HEAP, IDLE_XMM, SCRATCH, tagWord, xmmOf } from './conventions';

/** A reference below this fits in a displacement, with room for an offset into the cell. */
export const NEAR_LIMIT = 0x7f00_0000;
/** Evicting a value that must be stored first is as bad as evicting one that was used this many loads later. */
const SPILL_COST = 12;

export class Registers implements ValueOps {
  private readonly asm: Emitter;
  /** The registers that the current instruction uses, one bit each. */
  private locked = 0;
  private clock = 0;
  /** Values that got a place during the current instruction, and lose it after unless they have a name. */
  private readonly temporaries: Value[] = [];
  private readonly bits = new DataView(new ArrayBuffer(VALUE_SIZE));

  constructor(
    private readonly code: CodeSpace,
    private readonly cursor: Pick<Cursor, 'context' | 'isLastUse'>,
  ) {
    this.asm = code.inline;
  }

  dropTemporaries(): void {
    this.locked = 0;
    const temporaries = this.temporaries;
    while (temporaries.length > 0) {
      const value = temporaries.pop() as Value;
      if (value.uses <= 0) this.cursor.context.displace(value);
    }
  }

  narrow(value: Value, types: Types): void {
    const left: Types = value.types & types;
    if (left === value.types || left === Types.None) return;
    value.types = left;
    if (value.seen && ((1 << value.seen.tag) & left) === 0) value.seen = undefined;
    if (!isOneType(left)) return;
    const from = value.register;
    if ((left & SINGLETONS) !== 0) {
      this.makeConstant(value, { tag: tagOf(left), payload: 0 });
    } else if (from !== NOWHERE && left === Types.Float64) {
      this.cursor.context.freeRegister(value);
      this.asm.bitsToDouble(xmmOf(this.assign(value)), from);
    } else if (from !== NOWHERE) {
      this.asm.mov32(from, from);
    }
  }

  makeConstant(value: Value, constant: Boxed): void {
    this.cursor.context.displace(value);
    value.setConstant(constant);
  }

  /** Gives a value that has no register one, with nothing in it yet. */
  assign(value: Value): number {
    const register = this.take(bankOf(value.types));
    this.claim(value, register);
    return register;
  }

  /** Like `assign`, but takes over an operand's register if this instruction is the last to read it. */
  assignReusing(value: Value, operand: Value | undefined, other?: Value): number {
    if (operand === undefined) return this.assign(value);
    return this.cursor.isLastUse(operand) ? this.assignOver(value, operand) : this.assignReusing(value, other);
  }

  assignOver(value: Value, dying: Value): number {
    const { register } = dying;
    if (register === NOWHERE || register >= FIRST_XMM !== (value.types === Types.Float64)) return this.assign(value);
    this.cursor.context.freeRegister(dying);
    this.claim(value, register);
    return register;
  }

  claim(value: Value, register: number): void {
    this.cursor.context.place(value, register);
    this.locked |= 1 << register;
    value.lastUse = ++this.clock;
    this.temporaries.push(value);
  }

  hold(value: Value): void {
    this.temporaries.push(value);
  }

  /** A general register that is free until the instruction ends. */
  temporary(): Reg {
    const register = this.take(GENERAL_REGISTERS);
    this.locked |= 1 << register;
    return register;
  }

  /** Whether the current instruction is using the register. */
  isLocked(register: number): boolean {
    return (this.locked & (1 << register)) !== 0;
  }

  /** Empties these registers for an instruction that needs just them. Call it before loading any operand. */
  vacate(...registers: Reg[]): void {
    for (const register of registers) this.locked |= 1 << register;
    for (const register of registers) {
      const value = this.cursor.context.owners[register];
      if (value === undefined) continue;
      const free = this.findFree(GENERAL_REGISTERS);
      if (free === NOWHERE) {
        this.evict(value);
      } else {
        this.asm.mov64(free, register);
        this.cursor.context.freeRegister(value);
        this.cursor.context.place(value, free);
      }
    }
  }

  /** The value in a register, boxed or bare as it is. */
  load(value: Value): number {
    if (value.register !== NOWHERE) {
      this.locked |= 1 << value.register;
      value.lastUse = ++this.clock;
      return value.register;
    }
    const register = this.assign(value);
    if (register >= FIRST_XMM) this.asm.loadDouble(xmmOf(register), this.homeOfDouble(value));
    else if (value.constant) this.asm.movImm32(register, value.constant.payload);
    else if (value.isBoxed) this.asm.mov64(register, homeOf(value));
    else this.asm.mov32(register, homeOf(value));
    return register;
  }

  /** The low 32 bits of a value, zero-extended. */
  payload(value: Value): Reg {
    if (!value.isBoxed && value.types !== Types.Float64) return this.load(value);
    const from = this.load(value);
    const register = this.temporary();
    if (from >= FIRST_XMM) this.asm.doubleToBits(register, xmmOf(from));
    this.asm.mov32(register, from >= FIRST_XMM ? register : from);
    return register;
  }

  /** The same, for an instruction that reads 32 bits and can read memory. */
  payloadOperand(value: Value): RegOrAddress {
    if (value.register === NOWHERE && value.slot !== NOWHERE) return homeOf(value);
    return value.isBoxed ? this.load(value) : this.payload(value);
  }

  asInt(value: Value): Value {
    if (value.types === Types.Int32) return value;
    if (value.types !== Types.Float64) {
      this.narrow(value, Types.Int32);
      return value;
    }
    if (value.constant) return Value.int(value.constant.payload | 0);
    const from = this.doubleOperand(value);
    const converted = new Value(Types.Int32);
    this.asm.truncateToInt32(this.assign(converted), from);
    return converted;
  }

  asDouble(value: Value): Value {
    if (value.types === Types.Float64) return value;
    if (value.constant) return Value.double(value.constant.payload);
    const from = this.payloadOperand(value);
    const converted = new Value(Types.Float64);
    this.asm.int32ToDouble(xmmOf(this.assign(converted)), IDLE_XMM, from);
    return converted;
  }

  double(value: Value): Xmm {
    return xmmOf(this.load(value));
  }

  doubleOperand(value: Value): XmmOrAddress {
    return value.register === NOWHERE ? this.homeOfDouble(value) : this.double(value);
  }

  /** The address of a byte in the cell that a value refers to. */
  field(cell: Value, offset: number): Address {
    const { constant } = cell;
    if (constant !== undefined && constant.payload >>> 0 < NEAR_LIMIT) return at(HEAP, constant.payload + offset);
    return inCell(this.payload(cell), offset);
  }

  /** The same for a cell that is known. */
  fixedField(cell: number, offset: number): Address {
    if (cell < NEAR_LIMIT) return at(HEAP, cell + offset);
    return this.field(Value.of({ tag: Tag.Cell, payload: cell }), offset);
  }

  /** The value boxed, in its own register or else in `spare`. Allocates none. */
  boxed(value: Value, spare: Reg = SCRATCH): Reg {
    if (value.isBoxed && value.register !== NOWHERE) return value.register;
    this.boxInto(spare, value);
    return spare;
  }

  /** Boxes a value that is in `register`, or else at `home`, unless it is a constant. */
  boxInto(to: Reg, value: Value, register = value.register, home?: Address): void {
    const { asm } = this;
    const { constant, types } = value;
    if (constant !== undefined) {
      this.boxConstant(to, constant);
    } else if (register >= FIRST_XMM) {
      asm.doubleToBits(to, xmmOf(register));
    } else if (value.isBoxed || types === Types.Float64) {
      if (register !== to) asm.mov64(to, register === NOWHERE ? (home ?? homeOf(value)) : register);
    } else {
      if (register !== to) asm.mov32(to, register === NOWHERE ? (home ?? homeOf(value)) : register);
      asm.alu64(Alu.Or, to, this.code.tagBits(tagOf(types)));
    }
  }

  boxConstant(to: Reg, constant: Boxed): void {
    if (constant.tag !== Tag.Float64) {
      this.asm.movImm64(to, tagWord(constant.tag), constant.payload);
    } else if (Number.isNaN(constant.payload)) {
      this.asm.movImm64(to, CANONICAL_NAN_HIGH, 0);
    } else {
      this.bits.setFloat64(0, constant.payload);
      this.asm.movImm64(to, this.bits.getInt32(0), this.bits.getInt32(4));
    }
  }

  /** Always one 64-bit store, since a load of the whole after two stores of halves would stall. */
  storeBoxed(to: Address, value: Value): void {
    if (value.register >= FIRST_XMM) this.asm.storeDouble(to, xmmOf(value.register));
    else this.asm.store64(to, this.boxed(value));
  }

  /** Loads a boxed value from memory into `result`'s representation. */
  loadInto(result: Value, from: Address, operand?: Value): void {
    if (result.constant) return;
    result.isRemembered = false;
    const register = this.assignReusing(result, operand);
    if (register >= FIRST_XMM) this.asm.loadDouble(xmmOf(register), from);
    else if (result.isBoxed) this.asm.mov64(register, from);
    else this.asm.mov32(register, from);
  }

  /** Makes sure that the value outlives its register. */
  private spill(value: Value): void {
    if (value.slot !== NOWHERE || value.constant) return;
    const { context } = this.cursor;
    const slot = context.freeSlotIndex();
    this.growFrame(slot + 1);
    context.occupy(value, slot);
    if (value.register >= FIRST_XMM) this.asm.storeDouble(slotAddress(slot), xmmOf(value.register));
    else this.asm.store64(slotAddress(slot), value.register);
  }

  /** Spills every live value, ahead of a call. */
  spillNamed(): void {
    const values = this.cursor.context.placedValues();
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value !== undefined && value.slot === NOWHERE) this.spill(value);
    }
  }

  /** After a call. */
  forgetRegisters(): void {
    const { owners } = this.cursor.context;
    for (let register = 0; register < owners.length; register++) {
      const value = owners[register];
      if (value !== undefined) this.cursor.context.freeRegister(value);
    }
    this.locked = 0;
  }

  /** Makes room for this many boxed values from rsp up. */
  reserveOutgoing(count: number): void {
    this.growFrame(this.cursor.context.usedSlotCount() + count);
  }

  private growFrame(slots: number): void {
    if (slots > this.cursor.context.frameSlots) this.resizeFrame(Context.frameSizeFor(slots));
  }

  resizeFrame(slots: number): void {
    this.cursor.context.frameSlots = slots;
    this.asm.lea64(Reg.rsp, at(Reg.rbp, -VALUE_SIZE * slots));
  }

  /** A register that is empty and that the current instruction does not use, or NOWHERE. */
  private findFree(candidates: readonly number[]): number {
    const { owners } = this.cursor.context;
    for (let index = 0; index < candidates.length; index++) {
      const register = candidates[index];
      if (owners[register] === undefined && (this.locked & (1 << register)) === 0) return register;
    }
    return NOWHERE;
  }

  private take(candidates: readonly number[]): number {
    const free = this.findFree(candidates);
    if (free !== NOWHERE) return free;
    let victim: Value | undefined;
    let lowestCost = Infinity;
    for (const register of candidates) {
      const value = this.cursor.context.owners[register];
      if (value === undefined || (this.locked & (1 << register)) !== 0) continue;
      // The least recently used, leaning towards one that needs no store.
      const isSpare = value.constant !== undefined || (value.uses <= 0 && !this.temporaries.includes(value));
      const cost = isSpare ? -1 : value.lastUse + (value.slot === NOWHERE ? SPILL_COST : 0);
      if (cost < lowestCost) {
        victim = value;
        lowestCost = cost;
      }
    }
    if (victim === undefined) throw new Error('An instruction needs more registers than there are');
    const register = victim.register;
    this.evict(victim);
    return register;
  }

  private evict(value: Value): void {
    if (value.uses > 0 || this.temporaries.includes(value)) this.spill(value);
    else value.isRemembered = false;
    this.cursor.context.freeRegister(value);
  }

  private homeOfDouble(value: Value): Address {
    return value.constant === undefined ? homeOf(value) : this.code.double(value.constant.payload);
  }
}
