/**
 * Short-lived objects that are never allocated (thesis 9.9). In hot code a new object, array, closure or scope starts
 * out virtual: the context holds its fields as ordinary values, stores replace them, and loads read them back. It is
 * allocated only on a path where something needs its address, such as a call that is not inlined or a version that
 * other paths share. No analysis is needed, since a path on which it escapes is compiled only if it is taken.
 */
import type { Instruction } from '../../ir/ir';
import { OPS } from '../../ir/ops';
import { CELLS, Kind, Offset } from '../../runtime/layout';
import { NO_REF, Types, type Ref } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import { UNSHAPED, Value } from '../context/value';
import { VirtualCell, type VirtualField } from '../context/virtual-cell';
import { Tier } from '../functions/compiled-function';
import { Tuning } from '../tables/switches';
import { emitAllocation } from './allocation';

const VIRTUAL_KINDS = [Kind.Values, Kind.Ordinary, Kind.Array, Kind.Function];

/** Undefined if the cell should be allocated at once. */
export function newVirtual(compiler: Compiler, types: Types, kind: number, bytes: number): Value | undefined {
  if (compiler.frame.root.tier !== Tier.Hot || !compiler.switches['shape-propagation']) return undefined;
  if (bytes > Tuning.MaxVirtualBytes || !VIRTUAL_KINDS.includes(kind) || !compiler.apply('virtual-objects'))
    return undefined;
  const cell = new Value(types);
  cell.virtual = new VirtualCell(kind, bytes);
  compiler.context.mayHaveVirtuals = true;
  return cell;
}

export function setVirtualField(
  compiler: Compiler,
  cell: VirtualCell,
  offset: number,
  bytes: number,
  stored: Value,
  property = NO_REF,
): void {
  const value = compiler.withoutLiteral(stored);
  const index = cell.fields.findIndex((field) => field.offset === offset);
  const [replaced] = index < 0 ? [] : cell.fields.splice(index, 1);
  value.uses++;
  cell.fields.push({ offset, bytes, property, value });
  if (replaced !== undefined) compiler.context.release(replaced.value);
}

/** The offset of an entry of a virtual vector. If that is not known the vector is allocated, and this gives undefined. */
export function virtualEntry(compiler: Compiler, vector: Value, index: number | undefined): number | undefined {
  const cell = vector.virtual;
  if (cell === undefined) return undefined;
  const offset = CELLS.Vector.size + 8 * (index ?? -1);
  if (cell.kind === Kind.Values && offset >= CELLS.Vector.size && offset < cell.bytes) return offset;
  materialise(compiler, vector);
  return undefined;
}

/** Allocates a value if it is virtual, with all that it refers to. Call it before loading any operand. */
export function materialise(compiler: Compiler, cell: Value): void {
  const { virtual } = cell;
  if (virtual === undefined) return;
  const { asm, context, registers } = compiler;
  cell.virtual = undefined;
  cell.uses++;
  // The guest has no such cell to show yet.
  compiler.isAtStop = false;
  compiler.lastShapeStore = undefined;
  registers.endInstruction();
  emitAllocation(compiler, cell, virtual.kind, virtual.bytes, (offset) => virtual.find(offset) !== undefined);
  if (cell.types === Types.Object && cell.shape !== UNSHAPED)
    asm.storeImm32(registers.field(cell, Offset.shape), cell.shape);
  // Afterwards, since a field may lead back to the cell.
  for (const { value } of virtual.fields) materialise(compiler, value);
  for (const field of virtual.fields) {
    registers.endInstruction();
    initialiseField(compiler, cell, field);
    context.release(field.value);
  }
  registers.endInstruction();
  cell.uses--;
}

/** The cell is new, so this needs no write barrier. */
function initialiseField(compiler: Compiler, cell: Value, { offset, bytes, property, value }: VirtualField): void {
  const { asm, registers } = compiler;
  const to = registers.field(cell, offset);
  if (bytes === 8) registers.storeBoxed(to, asPropertyHolds(compiler, property, value));
  else if (bytes === 1) asm.store8(to, registers.load(value));
  else if (value.constant === undefined) asm.store32(to, registers.load(value));
  else if (value.constant.payload !== 0) asm.storeImm32(to, value.constant.payload);
}

/** When a property goes from int32s to doubles, the objects in the heap are converted. Virtual ones are not there. */
function asPropertyHolds(compiler: Compiler, property: Ref, value: Value): Value {
  if (property === NO_REF || value.types !== Types.Int32) return value;
  const types = compiler.objects.typesOf(property);
  if (types === Types.Int32) compiler.bet(property);
  return types === Types.Float64 ? compiler.registers.asDouble(value) : value;
}

export function materialiseAll(compiler: Compiler, values: readonly (Value | undefined)[]): void {
  if (!compiler.context.mayHaveVirtuals) return;
  for (const value of values) if (value !== undefined) materialise(compiler, value);
}

export function materialiseOperands(compiler: Compiler, { op, operands }: Instruction): void {
  if (OPS[op].takesVirtuals) return;
  for (const operand of operands) if (operand >= 0) materialise(compiler, compiler.valueOf(operand));
}

export function hasVirtuals({ context }: Compiler): boolean {
  return (context.mayHaveVirtuals &&= context.names.some((value) => value?.virtual !== undefined));
}
