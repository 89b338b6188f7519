/** What the flow analysis knows of each op: the types of its result. An op that is not listed may give anything. */
import type { Constant, Instruction, IrFunction } from '../../ir/ir';
import { Op, OPS } from '../../ir/ops';
import type { OpName } from '../../ir/ops';
import { FIELDS } from '../../runtime/layout';
import { NATIVE_NAMES, NATIVES } from '../../runtime/natives';
import { Types } from '../../runtime/tags';
import { NATIVE_TYPES } from '../ops/foreign-calls';

/**
 * `Types`, but with a bit each for `true` and `false`, so that the result of an inlined predicate can rule a branch out.
 * The empty set belongs to code that cannot be reached.
 */
export const enum TypeSet {
  Empty = 0,
  True = Types.Boolean,
  False = Types.Any + 1,
  Any = Types.Any | False,
}

export function setOf(types: Types): TypeSet {
  return (types & Types.Boolean) === 0 ? (types as number) : types | TypeSet.False;
}

export function typesIn(set: TypeSet): Types {
  return (set & TypeSet.False) === 0 ? (set as number) : (set & Types.Any) | Types.Boolean;
}

const CONSTANT_TYPES: Record<Constant['kind'], Types> = {
  undefined: Types.Undefined,
  null: Types.Null,
  hole: Types.Hole,
  none: Types.Cell,
  boolean: Types.Boolean,
  int32: Types.Int32,
  float64: Types.Float64,
  string: Types.String,
  function: Types.Cell,
  internalSlot: Types.Symbol,
  property: Types.Cell,
};

export function setOfConstant(constant: Constant): TypeSet {
  if (constant.kind === 'boolean') return constant.value ? TypeSet.True : TypeSet.False;
  return setOf(CONSTANT_TYPES[constant.kind]);
}

/** The set that an operand spells, if it is a constant. */
export function typesOperand(ir: IrFunction, { operands }: Instruction, position: number): Types | undefined {
  const constant = operands[position] < 0 ? ir.constants[~operands[position]] : undefined;
  return constant?.kind === 'int32' ? constant.value : undefined;
}

const FIXED_RESULTS: Partial<Record<OpName, Types>> = {
  argumentCount: Types.Int32,
  typesOf: Types.Int32,
  payloadOf: Types.Int32,
  knownPresence: Types.Int32,
  uniformTypes: Types.Int32,
  siteTypes: Types.Int32,
  highBitsF64: Types.Int32,
  newFrame: Types.Cell,
  allocateValues: Types.Cell,
  allocationSite: Types.Cell,
};

const FIELD_TYPES = { value: Types.Any, cell: Types.Cell, string: Types.String };

export function resultTypes(ir: IrFunction, instruction: Instruction): Types {
  const { op, immediate } = instruction;
  if (op === Op.retag) return typesOperand(ir, instruction, 1) ?? Types.Any;
  if (op === Op.allocate) return typesOperand(ir, instruction, 2) ?? Types.Any;
  if (op === Op.callNative) return NATIVE_TYPES[NATIVES[NATIVE_NAMES[immediate]][0]];
  if (op === Op.loadField) return FIELD_TYPES[FIELDS[immediate].type as keyof typeof FIELD_TYPES] ?? Types.Int32;
  // Arithmetic is named for the type that it gives.
  const { name } = OPS[op];
  return FIXED_RESULTS[name] ?? (name.endsWith('I32') ? Types.Int32 : name.endsWith('F64') ? Types.Float64 : Types.Any);
}
