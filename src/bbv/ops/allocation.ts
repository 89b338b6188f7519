/** Inline allocation, from a run of free cells for each size. */
import { Alu, at, Condition, indexed } from '../../asm';
import type { Instruction } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { CELLS, Kind, MAX_INLINE_ALLOCATION, Offset, State } from '../../runtime/layout';
import { Types, type Ref } from '../../runtime/tags';
import { HEAP, SCRATCH, stateAddress } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { UNSHAPED, Value } from '../context/value';
import type { CompiledFunction } from '../functions/compiled-function';
import { cellValue, HOLE, NO_CELL } from '../functions/function-table';
import type { InlineFrame } from '../functions/inline-frame';
import { emitNativeCall } from './foreign-calls';
import type { Generators } from './generator';
import { intOperand } from './integers';
import { constantOperand } from './type-tests';
import { newVirtual } from './virtuals';

const DATA = CELLS.Vector.size;

function bump(compiler: Compiler, cell: Value, bytes: number): void {
  const { asm, registers } = compiler;
  const { outlined } = compiler.code;
  const to = registers.assign(cell);
  const size = Math.max(8, (bytes + 7) & ~7);
  const cursor = stateAddress(State.runs + size);
  asm.mov32(to, cursor);
  asm.lea32(SCRATCH, at(to, size));
  asm.alu32(Alu.Cmp, SCRATCH, cursor.plus(4));
  compiler.code.branch('allocation', Condition.Above, outlined.position);
  asm.store32(cursor, SCRATCH);
  outlined.movImm32(SCRATCH, size);
  compiler.frameMaps.recordAllocation(outlined.callIndirect(stateAddress(State.allocateRoutine)), cell);
  outlined.mov32(to, SCRATCH);
  outlined.jump(asm.position);
  cell.isRemembered = true;
}

/** Gives `cell` its memory. The entries of Values are holes, but for those whose offsets the caller is about to fill. */
export function emitAllocation(
  compiler: Compiler,
  cell: Value,
  kind: number,
  bytes: number,
  isFilled?: (offset: number) => boolean,
): void {
  const { asm, registers } = compiler;
  bump(compiler, cell, bytes);
  const start = indexed(HEAP, cell.register, 0, 0);
  asm.storeImm8(start, kind);
  if (kind !== Kind.Values) return;
  asm.storeImm32(start.plus(Offset.capacity), (bytes - DATA) / 8);
  let hasHole = false;
  for (let offset = DATA; offset < bytes; offset += 8) {
    if (isFilled?.(offset)) continue;
    if (!hasHole) registers.boxConstant(SCRATCH, HOLE);
    hasHole = true;
    asm.store64(start.plus(offset), SCRATCH);
  }
}

function newCell(compiler: Compiler, types: Types, kind: number, bytes: number): Value {
  const virtual = newVirtual(compiler, types, kind, bytes);
  const cell = virtual ?? new Value(types);
  if (virtual === undefined) emitAllocation(compiler, cell, kind, bytes);
  return cell;
}

export function allocateValues(compiler: Compiler, instruction: Instruction, capacity: Value): Value {
  const bytes = DATA + 8 * capacity.low;
  if (capacity.constant !== undefined && bytes <= MAX_INLINE_ALLOCATION)
    return newCell(compiler, Types.Cell, Kind.Values, bytes);
  return emitNativeCall(compiler, instruction, 'allocateHoles', [capacity]);
}

/** The Property that records the element types of the arrays that one instruction makes. */
export function allocationSiteOf(
  { switches, functions }: Compiler,
  fn: CompiledFunction,
  instruction: Instruction,
): Boxed {
  if (!switches['element-kinds']) return NO_CELL;
  const sites = (fn.allocationSites ??= new Map());
  if (!sites.has(instruction)) sites.set(instruction, functions.keep(functions.newProperty()));
  return cellValue(sites.get(instruction));
}

export const ALLOCATION = {
  allocate(compiler, instruction) {
    const { asm, registers } = compiler;
    const kind = intOperand(compiler, instruction, 0);
    const bytes = intOperand(compiler, instruction, 1);
    const types = constantOperand(compiler, instruction, 2);
    let cell: Value;
    if (bytes.constant === undefined || bytes.low > MAX_INLINE_ALLOCATION) {
      cell = emitNativeCall(compiler, instruction, 'allocateCell', [kind, bytes]);
      cell.types = types;
    } else if (kind.constant !== undefined && kind.low !== Kind.Values) {
      cell = newCell(compiler, types, kind.low, bytes.low);
    } else {
      bump(compiler, (cell = new Value(types)), bytes.low);
      asm.store8(registers.field(cell, Offset.kind), registers.load(kind));
    }
    if (types === Types.Object) cell.shape = UNSHAPED;
    compiler.define(instruction, cell);
  },

  allocateValues(compiler, instruction) {
    compiler.define(instruction, allocateValues(compiler, instruction, intOperand(compiler, instruction, 0)));
  },

  allocationSite(compiler, instruction) {
    let frame: InlineFrame = compiler.frame;
    while (frame.parent?.isInlinedLibrary) frame = frame.parent;
    const cell = frame.isInlinedLibrary
      ? allocationSiteOf(compiler, (frame.parent as InlineFrame).fn, frame.call)
      : NO_CELL;
    compiler.define(instruction, Value.of(cell));
  },

  siteTypes(compiler, instruction) {
    const frame = compiler.operand(instruction, 0).constant?.payload ?? 0;
    if (frame !== 0) compiler.bet(frame);
    const learnt = frame === 0 ? Types.None : compiler.objects.typesOf(frame as Ref);
    compiler.define(instruction, Value.int(compiler.switches['element-kinds'] ? learnt : Types.Any));
  },
} satisfies Generators;
