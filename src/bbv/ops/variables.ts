/** Captured variables, globals, and the library's top-level variables. */
import type { Address } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { VariableAccess } from '../../ir/ops';
import { CELLS, PropertyFlag } from '../../runtime/layout';
import { NO_REF, Tag, Types, type Ref } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import { variableSubject } from '../context/remembered-loads';
import { countTypes, Origin, Value } from '../context/value';
import type { VirtualCell } from '../context/virtual-cell';
import { HOLE } from '../functions/function-table';
import { ifSmall, storeWithBarrier } from './barriers';
import { loadOwnCell, recall, storeOwnCell } from './cells';
import { peek } from './elements';
import type { Generators } from './generator';
import { ANY_VALUE, predict } from './memory';
import { guardTypes } from './type-tests';
import { materialise, setVirtualField, virtualEntry } from './virtuals';

/** The Property that records a captured variable's types. The image has scopes that the library's never saw. */
function recordOf(compiler: Compiler, instruction: Instruction): Ref {
  if (compiler.frame.fn.isLibrary || !compiler.switches['captured-types']) return NO_REF;
  return (compiler.operand(instruction, 1).constant?.payload ?? NO_REF) as Ref;
}

function widen(compiler: Compiler, record: Ref, types: Types): void {
  const recorded = compiler.objects.typesOf(record);
  if ((types & ~recorded) === 0) return;
  const union = recorded | types;
  compiler.heap.write(record, 'types', countTypes(union & ANY_VALUE) > 2 ? Types.Any : union);
  compiler.assumptions.break(record);
}

/** The library writes some scopes directly, but only in calls of its own. */
function rememberVariable(compiler: Compiler, index: number, scope: Value, value: Value): void {
  if (!compiler.switches['load-merging']) return;
  compiler.context.loads.add(variableSubject(index), scope, compiler.withoutLiteral(value));
}

/** The data property of a global that is past its dead zone. */
function findGlobal(compiler: Compiler, instruction: Instruction): Ref {
  const { objects } = compiler;
  const key = objects.keyOf(compiler.operand(instruction, 0));
  const property = key === undefined ? NO_REF : objects.lookUpGlobal(key);
  if (property === NO_REF || (objects.flagsOf(property) & PropertyFlag.Accessor) !== 0) return NO_REF;
  return objects.valueOf(property).tag === Tag.Hole ? NO_REF : property;
}

export const VARIABLES = {
  loadVariable(compiler, instruction) {
    const { registers } = compiler;
    const { immediate } = instruction;
    const index = immediate >> VariableAccess.IndexShift;
    const scope = compiler.operand(instruction, 0);
    registers.narrow(scope, Types.Cell);
    const entry = virtualEntry(compiler, scope, index);
    if (entry !== undefined) return compiler.define(instruction, scope.virtual?.find(entry) ?? Value.of(HOLE));
    const seen = peek(compiler, scope, index);
    const isFixed = scope.constant !== undefined && (immediate & VariableAccess.AssignedOnce) !== 0;
    if (isFixed && seen !== undefined && seen.tag !== Tag.Hole && compiler.apply('constants')) {
      return compiler.define(instruction, compiler.keptConstant(seen));
    }
    const locate = (): Address => registers.field(scope, CELLS.Vector.size + 8 * index);
    const recalled = recall(compiler, variableSubject(index), scope, locate);
    if (recalled !== undefined && compiler.apply('load-merging')) {
      if (recalled.seen === undefined) predict(recalled, seen);
      return compiler.define(instruction, recalled);
    }
    const record = recordOf(compiler, instruction);
    let types = record === NO_REF ? Types.None : compiler.objects.typesOf(record) & ANY_VALUE;
    if (types === Types.None) types = ANY_VALUE;
    else if (types !== ANY_VALUE && compiler.apply('captured-types')) compiler.bet(record);
    if ((immediate & VariableAccess.Initialised) === 0) types |= Types.Hole;
    const result = Value.from(Origin.Captured, index === 0 ? Types.Cell : types);
    registers.loadInto(result, locate(), compiler.ifDying(instruction, scope));
    rememberVariable(compiler, index, scope, result);
    predict(result, seen);
    compiler.define(instruction, result);
  },

  storeVariable(compiler, instruction) {
    const { registers } = compiler;
    const scope = compiler.operand(instruction, 0);
    const value = compiler.operand(instruction, 2);
    const record = recordOf(compiler, instruction);
    if (record !== NO_REF && (value.types & ANY_VALUE & ~compiler.objects.typesOf(record)) !== 0) {
      if (countTypes(value.types & ANY_VALUE) === 1) {
        widen(compiler, record, value.types & ANY_VALUE);
      } else {
        if (value.seen === undefined) return compiler.defer();
        widen(compiler, record, 1 << value.seen.tag);
        guardTypes(compiler, value, compiler.objects.typesOf(record));
      }
    }
    registers.narrow(scope, Types.Cell);
    const index = instruction.immediate >> VariableAccess.IndexShift;
    const entry = virtualEntry(compiler, scope, index);
    if (entry !== undefined) {
      setVirtualField(compiler, scope.virtual as VirtualCell, entry, 8, value);
      return compiler.next(instruction);
    }
    materialise(compiler, value);
    storeWithBarrier(compiler, registers.field(scope, CELLS.Vector.size + 8 * index), value, ifSmall(scope));
    compiler.context.loads.forget(variableSubject(index));
    rememberVariable(compiler, index, scope, value);
    compiler.next(instruction);
  },

  loadStatic(compiler, instruction) {
    const variable = compiler.functions.libraryVariable(instruction.immediate);
    compiler.define(instruction, loadOwnCell(compiler, variable, undefined));
  },

  storeStatic(compiler, instruction) {
    const variable = compiler.functions.libraryVariable(instruction.immediate);
    if (storeOwnCell(compiler, variable, undefined, compiler.operand(instruction, 0))) compiler.next(instruction);
  },

  tryLoadGlobal(compiler, instruction) {
    const property = findGlobal(compiler, instruction);
    if (property === NO_REF) return compiler.decide(false);
    const value = loadOwnCell(compiler, property, 'typed-globals');
    compiler.registers.narrow(value, ANY_VALUE);
    compiler.succeed(instruction, value);
  },

  storesGlobal(compiler, instruction) {
    const property = findGlobal(compiler, instruction);
    if (property === NO_REF || (compiler.objects.flagsOf(property) & PropertyFlag.Writable) === 0)
      return compiler.decide(false);
    if (storeOwnCell(compiler, property, 'typed-globals', compiler.operand(instruction, 1))) compiler.decide(true);
  },
} satisfies Generators;
