/** Inline allocation, from a run of free cells for each size. */
import { Alu, at, Condition, indexed } from '../../asm';
import type { Instruction } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { CELLS, Kind, MAX_INLINE_ALLOCATION, Offset, State } from '../../runtime/layout';
import { Tag, Types } from '../../runtime/tags';
import type { Ref } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import { HEAP, SCRATCH, stateAddress } from '../conventions';
import type { Site } from '../site';
import type { Unit } from '../unit';
import { cellValue, NO_CELL } from '../units';
import { UNSHAPED, Value } from '../value';
import { emitNativeCall } from './foreign-calls';
import type { Generators } from './generator';
import { intOperand } from './integers';
import { constantOperand } from './type-tests';

const DATA = CELLS.Vector.size;

function bump(compiler: Compiler, types: Types, bytes: number): Value {
  const { asm, registers } = compiler;
  const { outlined } = compiler.code;
  const cell = new Value(types);
  cell.isRemembered = true;
  const to = registers.assign(cell);
  const size = Math.max(8, (bytes + 7) & ~7);
  const cursor = stateAddress(State.runs + size);
  asm.mov32(to, cursor);
  asm.lea32(SCRATCH, at(to, size));
  asm.alu32(Alu.Cmp, SCRATCH, cursor.plus(4));
  asm.branch(Condition.Above, outlined.position);
  asm.store32(cursor, SCRATCH);
  outlined.movImm32(SCRATCH, size);
  outlined.callIndirect(stateAddress(State.allocateRoutine));
  outlined.mov32(to, SCRATCH);
  outlined.jump(asm.position);
  return cell;
}

export function allocateValues(compiler: Compiler, instruction: Instruction, capacity: Value): Value {
  const { asm, registers } = compiler;
  const count = capacity.low;
  if (capacity.constant === undefined || DATA + 8 * count > MAX_INLINE_ALLOCATION) {
    return emitNativeCall(compiler, instruction, 'allocateHoles', [capacity]);
  }
  const values = bump(compiler, Types.Cell, DATA + 8 * count);
  const start = indexed(HEAP, values.register, 0, 0);
  asm.storeImm8(start, Kind.Values);
  asm.storeImm32(start.plus(Offset.capacity), count);
  if (count > 0) registers.boxConstant(SCRATCH, { tag: Tag.Hole, payload: 0 });
  for (let index = 0; index < count; index++) asm.store64(start.plus(DATA + 8 * index), SCRATCH);
  return values;
}

/** The Property that records the element types of the arrays that one instruction makes. */
export function allocationSiteOf({ switches, units }: Compiler, unit: Unit, instruction: Instruction): Boxed {
  if (!switches['element-kinds']) return NO_CELL;
  const sites = (unit.allocationSites ??= new Map());
  if (!sites.has(instruction)) sites.set(instruction, units.keep(units.newProperty()));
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
    } else {
      cell = bump(compiler, types, bytes.low);
      if (kind.constant === undefined) asm.store8(registers.field(cell, Offset.kind), registers.load(kind));
      else asm.storeImm8(registers.field(cell, Offset.kind), kind.low);
    }
    if (types === Types.Object) cell.shape = UNSHAPED;
    compiler.define(instruction, cell);
  },

  allocateValues(compiler, instruction) {
    compiler.define(instruction, allocateValues(compiler, instruction, intOperand(compiler, instruction, 0)));
  },

  allocationSite(compiler, instruction) {
    let site: Site = compiler.site;
    while (site.parent?.isInlinedLibrary) site = site.parent;
    const cell = site.isInlinedLibrary ? allocationSiteOf(compiler, (site.parent as Site).unit, site.call) : NO_CELL;
    compiler.define(instruction, Value.of(cell));
  },

  siteTypes(compiler, instruction) {
    const site = compiler.operand(instruction, 0).constant?.payload ?? 0;
    if (site !== 0) compiler.bet(site);
    const learnt = site === 0 ? Types.None : compiler.objects.typesOf(site as Ref);
    compiler.define(instruction, Value.int(compiler.switches['element-kinds'] ? learnt : Types.Any));
  },
} satisfies Generators;
