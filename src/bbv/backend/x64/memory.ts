/** Loads, stores, write barriers, and inline allocation from a run of free cells for each size. */
import { Alu, at, Condition, FloatOp, indexed, NO_INDEX, Shift, type Address, type Reg, type Xmm } from '../../../asm';
import { CARD_SHIFT, CARDS_OFFSET, Kind, Offset, State, Types, Unit, type Ref } from '../../../runtime/view';
import {
  HOLE,
  REF_SIZE,
  TAG_OFFSET,
  tagOf,
  VALUE_SIZE,
  VECTOR_DATA,
  type Value,
  type VirtualCell,
} from '../../context';
import type { MemoryOps } from '../backend';
import { inCell, stateAddress } from './addresses';
import type { CodeSpace, Emitter } from './code-space';
import { HEAP, IDLE_XMM, SCRATCH, SCRATCH_XMM, tagWord, xmmOf } from './conventions';
import { Family } from './family';
import { mapOfAllocation } from './frame-maps';
import { NEAR_LIMIT } from './registers';

const CARD_SIZE = 1 << CARD_SHIFT;
/** A constant index below this fits in one too. */
const NEAR_INDEX_LIMIT = 1 << 20;
/** A run's limit follows its cursor. */
const RUN_LIMIT = 4;

export function loadNarrow(asm: Emitter, to: Reg, unit: Unit, from: Address): void {
  if (unit === Unit.I8) asm.movsx8(to, from);
  else if (unit === Unit.U8) asm.movzx8(to, from);
  else if (unit === Unit.I16) asm.movsx16(to, from);
  else asm.movzx16(to, from);
}

/** A NaN from a buffer could pass for a tagged value, so it is replaced. */
export function loadFloat(code: CodeSpace, to: Xmm, unit: Unit, from: Address): void {
  const asm = code.inline;
  const canonical = code.double(NaN);
  if (unit === Unit.F32) asm.singleToDouble(to, IDLE_XMM, from);
  else asm.loadDouble(to, from);
  asm.compareDoubles(to, to);
  const end = code.branch('nanCheck', Condition.Parity, code.outlined.position);
  code.outlined.loadDouble(to, canonical);
  code.outlined.jump(end);
}

export function markCard(code: CodeSpace, to: Address): void {
  const asm = code.inline;
  code.countEvent('writeBarrier');
  if (to.base === HEAP && to.index === NO_INDEX)
    return asm.storeImm8(at(HEAP, CARDS_OFFSET + (to.displacement >>> CARD_SHIFT)), 1);
  // The heap is aligned to 4 GiB, so the low half of an address is its offset.
  asm.lea32(SCRATCH, to);
  asm.shiftImm32(Shift.Right, SCRATCH, CARD_SHIFT);
  asm.storeImm8(inCell(SCRATCH, CARDS_OFFSET), 1);
}

/** Takes a cell from the run of its size. Gives the end of the slow path's call, which needs a frame map. */
export function bump(code: CodeSpace, to: Reg, bytes: number): number {
  const { inline: asm, outlined } = code;
  const size = Math.max(VALUE_SIZE, (bytes + VALUE_SIZE - 1) & -VALUE_SIZE);
  const run = stateAddress(State.runs + size);
  asm.mov32(to, run);
  asm.lea32(SCRATCH, at(to, size));
  asm.alu32(Alu.Cmp, SCRATCH, run.plus(RUN_LIMIT));
  code.branch('allocation', Condition.Above, outlined.position);
  asm.store32(run, SCRATCH);
  outlined.movImm32(SCRATCH, size);
  const callEnd = outlined.callIndirect(stateAddress(State.allocateRoutine));
  outlined.mov32(to, SCRATCH);
  outlined.jump(asm.position);
  return callEnd;
}

export class Memory extends Family implements MemoryOps {
  /** The next store of that object's shape may replace this one, if nothing could have looked at the object since. */
  private lastShapeStore: { object: Value; end: number; departures: number } | undefined = undefined;

  field(cell: Value, offset: number): Address {
    if (offset === Offset.shape && cell.types === Types.Object) this.lastShapeStore = undefined;
    return this.registers.field(cell, offset);
  }

  fixedField(cell: Ref, offset: number): Address {
    return this.registers.fixedField(cell, offset);
  }

  indirectField(reference: Address, offset: number): Address {
    const cell = this.registers.temporary();
    this.asm.mov32(cell, reference);
    return inCell(cell, offset);
  }

  element(base: Value, offset: number, index: Value, shift: number): Address {
    const { registers } = this;
    if (index.constant && Math.abs(index.low) < NEAR_INDEX_LIMIT) {
      return registers.field(base, offset + (index.low << shift));
    }
    const scaled = registers.payload(index);
    if (base.constant && base.constant.payload >>> 0 < NEAR_LIMIT) {
      return indexed(HEAP, scaled, shift, base.constant.payload + offset);
    }
    const start = registers.payload(base);
    const sum = registers.temporary();
    this.asm.lea32(sum, indexed(start, scaled, shift, 0));
    return inCell(sum, offset);
  }

  foreign(view: Value, index: Value, shift: number): Address {
    const { registers } = this;
    const start = registers.temporary();
    this.asm.mov64(start, registers.field(view, Offset.foreignAddress));
    if (index.constant && index.low >>> 0 < NEAR_INDEX_LIMIT) return at(start, index.low << shift);
    return indexed(start, registers.payload(index), shift, 0);
  }

  load(result: Value, unit: Unit, from: Address, cell?: Value): void {
    const { asm, registers } = this;
    if (unit === Unit.F32 || unit === Unit.F64) loadFloat(this.code, xmmOf(registers.assign(result)), unit, from);
    else if (unit >= Unit.I32) registers.loadInto(result, from, cell);
    else loadNarrow(asm, registers.assignReusing(result, cell), unit, from);
  }

  store(to: Address, unit: Unit, value: Value): void {
    const { asm, registers } = this;
    const { constant } = value;
    if (unit === Unit.Value) return registers.storeBoxed(to, value);
    if (unit === Unit.F64) return asm.storeDouble(to, registers.double(value));
    if (unit === Unit.F32) {
      const from = registers.double(value);
      asm.floatOp(FloatOp.ToSingle, SCRATCH_XMM, from, from);
      return asm.storeSingle(to, SCRATCH_XMM);
    }
    if (unit <= Unit.U8) return constant ? asm.storeImm8(to, constant.payload) : asm.store8(to, registers.load(value));
    if (unit <= Unit.U16) return asm.store16(to, registers.load(value));
    return constant ? asm.storeImm32(to, constant.payload) : asm.store32(to, registers.load(value));
  }

  storeByHalves(to: Address, value: Value, hasTag: boolean): void {
    this.store(to, Unit.I32, value);
    if (!hasTag) this.asm.storeImm32(to.plus(TAG_OFFSET), tagWord(tagOf(value.types)));
  }

  storeShape(object: Value, shape: Ref): void {
    const { asm, lastShapeStore: last } = this;
    const { departures } = this.exits;
    if (last?.object === object && last.departures === departures) return asm.patchWord(last.end - REF_SIZE, shape);
    asm.storeImm32(this.registers.field(object, Offset.shape), shape);
    this.lastShapeStore = { object, end: asm.position, departures };
  }

  markCards(start: Address, bytes: number): void {
    for (let offset = 0; offset < bytes; offset += CARD_SIZE) markCard(this.code, start.plus(offset));
    if (bytes > CARD_SIZE) markCard(this.code, start.plus(bytes - 1));
  }

  allocate(result: Value, kind: number, bytes: number, contents?: VirtualCell): void {
    const { asm } = this;
    const start = inCell(this.bump(result, bytes), 0);
    asm.storeImm8(start, kind);
    if (kind !== Kind.Values) return;
    asm.storeImm32(start.plus(Offset.capacity), (bytes - VECTOR_DATA) / VALUE_SIZE);
    let hasHole = false;
    for (let offset = VECTOR_DATA; offset < bytes; offset += VALUE_SIZE) {
      if (contents?.find(offset) !== undefined) continue;
      if (!hasHole) this.registers.boxConstant(SCRATCH, HOLE);
      hasHole = true;
      asm.store64(start.plus(offset), SCRATCH);
    }
  }

  allocateOfKind(result: Value, kind: Value, bytes: number): void {
    this.bump(result, bytes);
    this.asm.store8(this.registers.field(result, Offset.kind), this.registers.load(kind));
  }

  allocateLate(cell: Value, contents: VirtualCell): void {
    this.lastShapeStore = undefined;
    this.allocate(cell, contents.kind, contents.bytes, contents);
  }

  private bump(cell: Value, bytes: number): Reg {
    const to = this.registers.assign(cell);
    const callEnd = bump(this.code, to, bytes);
    this.exits.recordFrameMap(callEnd, mapOfAllocation(this.cursor, this.registers, cell));
    cell.isRemembered = true;
    return to;
  }
}
