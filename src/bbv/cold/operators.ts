/**
 * Cold code's calls of the operators that it shares. It keeps no context, but the type of a literal or of a new cell is
 * plain from the IR, and an entry point for those types spares the operator its tests of them.
 */
import { NO_VALUE, Parameter, type Instruction, type Operand } from '../../ir/ir';
import { Types, type Boxed } from '../../runtime/view';
import { NO_CELL, UNDEFINED, Value } from '../context';
import type { CompiledFunction, Entry } from '../functions';
import type { ColdParts } from './blocks';

/** The operators that always give one type. */
const RESULT_TYPES = new Map<string, Types>([
  ['newObject', Types.Object],
  ['newArray', Types.Object],
  ['newClosure', Types.Object],
  ['newScope', Types.Cell],
  ['toString', Types.String],
]);

/** An operator of three operands or more stores this one. Its type would multiply the entry points, and save little. */
const STORED_OPERAND = 2;
const BITS_PER_TYPE = 4;
/** The key of an entry point has room for the types of so many inputs. */
const MAX_TYPED_INPUTS = 6;

function typesOfLiteral({ tag }: Boxed): Types {
  return (1 << tag) & (Types.Int32 | Types.String | Types.Boolean | Types.Cell) || Types.Any;
}

function typesAt(
  { cursor }: ColdParts,
  operands: readonly Operand[],
  last: Boxed | undefined,
  position: number,
): Types {
  if (position === operands.length) return typesOfLiteral(last as Boxed);
  const operand = operands[position];
  if (position === STORED_OPERAND || position >= MAX_TYPED_INPUTS) return Types.Any;
  return operand < 0 ? typesOfLiteral(cursor.literal(operand)) : cursor.frame.fn.coldTypes![operand] || Types.Any;
}

function entryFor(
  parts: ColdParts,
  callee: CompiledFunction,
  operands: readonly Operand[],
  last: Boxed | undefined,
): Entry {
  const count = operands.length + (last === undefined ? 0 : 1);
  const isTyped = count <= MAX_TYPED_INPUTS && parts.switches.apply('cold-entries');
  let key = count;
  for (let position = 0; isTyped && position < count; position++) {
    const types = typesAt(parts, operands, last, position);
    key = (key << BITS_PER_TYPE) | (types === Types.Any ? 0 : 32 - Math.clz32(types));
  }
  const known = callee.coldEntries?.get(key);
  if (known !== undefined) return known;
  parts.functions.lower(callee);
  const inputs = Array.from({ length: Parameter.First + count }, (_, index) =>
    index < Parameter.First ? Value.of(UNDEFINED) : new Value(typesAt(parts, operands, last, index - Parameter.First)),
  );
  const entry = isTyped ? parts.entries.choose(callee, inputs, false) : parts.entries.plain(callee, inputs.length);
  (callee.coldEntries ??= new Map()).set(key, entry);
  return entry;
}

export function callShared(
  parts: ColdParts,
  callee: CompiledFunction,
  operands: readonly Operand[],
  last?: Boxed,
): void {
  parts.slots.callShared(entryFor(parts, callee, operands, last), operands, last);
}

export function callOperator(parts: ColdParts, instruction: Instruction): void {
  const { cursor, switches, functions } = parts;
  const { fn } = cursor.frame;
  const callee = functions.ofId(instruction.immediate);
  const types = (callee.resultTypes ??= RESULT_TYPES.get(callee.template.name) ?? Types.None);
  if (instruction.result !== NO_VALUE) fn.coldTypes![instruction.result] = types;
  if (types !== Types.Object || callee.template.name !== 'newArray')
    return callShared(parts, callee, instruction.operands);
  const site = switches.on['element-kinds'] ? functions.allocationSite(fn, instruction) : NO_CELL;
  callShared(parts, functions.named('newArrayAt'), instruction.operands, site);
}
