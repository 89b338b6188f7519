/**
 * The template of each op that lowering emits for a program. Compiling these takes a small part of the time that the
 * versioner's own generators do, since there is no context to keep.
 */
import type { Instruction, IrFunction, Operand } from '../../ir/ir';
import { OPS, RETHROW, variableIndex, type OpName } from '../../ir/ops';
import { FIELDS, Tag, Types } from '../../runtime/view';
import { Relation, SAVED_NAMES_START, type Test } from '../backend';
import { entryOffset } from '../context';
import type { Outcome } from '../functions';
import { OTHER_TYPE_TEST, reasonToTest, type Reason } from '../tables';
import { takeColdEdge, type ColdParts } from './blocks';
import { namesLiveAcross } from './frame';
import { callOperator, callShared } from './operators';

export type Template = (parts: ColdParts, instruction: Instruction) => void;

const IF_TRUE: Outcome = { kind: 'coldEdge', taken: true };
const IF_FALSE: Outcome = { kind: 'coldEdge', taken: false };

/** For an op that leaves its result in the accumulator. */
function value(emit: Template): Template {
  return (parts, instruction) => {
    emit(parts, instruction);
    parts.slots.storeResult(instruction.result);
    parts.cursor.skip();
  };
}

function branch({ backend }: ColdParts, test: Test, reason: Reason = 'programCondition'): void {
  backend.exits.branch(test, reason, IF_TRUE, IF_FALSE);
}

function comparison(relation: Relation): Template {
  return (parts, { operands }) => branch(parts, parts.slots.compare(operands, relation));
}

function testTypes(parts: ColdParts, operand: Operand, types: Types): void {
  const subject = parts.slots.operandAsValue(operand);
  if (subject.isBoxed) branch(parts, parts.backend.tests.hasTypes(subject, types), reasonToTest(types, false));
  else takeColdEdge(parts, (subject.types & types) !== 0);
}

const BY_NAME: Partial<Record<OpName, Template>> = {
  jump: (parts) => takeColdEdge(parts, true),
  return: ({ slots }, { operands }) => slots.return(operands[0]),

  throw(parts, { operands, immediate }) {
    if (immediate !== RETHROW) parts.backend.exits.count('throw');
    parts.slots.throw(operands[0]);
  },

  call: value((parts, { operands }) => parts.slots.callValue(operands)),
  callLibrary: value(callOperator),

  testLibrary(parts, instruction) {
    callOperator(parts, instruction);
    branch(parts, parts.slots.isTrue());
  },

  argumentCount: value(({ slots }) => slots.loadArgumentCount()),
  argumentAt: value(({ slots }, { operands }) => slots.loadArgument(operands[0])),
  newFrame: value((parts) => parts.slots.allocateHoles(parts.cursor.frame.end + SAVED_NAMES_START)),

  suspend({ cursor, slots, backend, switches }, instruction) {
    slots.suspend(instruction, namesLiveAcross(cursor), switches.apply('generations'));
    backend.exits.leave({ kind: 'coldResumed' });
  },

  hasType: (parts, { operands }) => testTypes(parts, operands[0], parts.cursor.constantOperand(1)),
  isHole: (parts, { operands }) => testTypes(parts, operands[0], Types.Hole),

  identical(parts, { operands }) {
    const [left, right] = operands.map((operand) => parts.slots.operandAsValue(operand));
    const reason = left.isBoxed || right.isBoxed ? OTHER_TYPE_TEST : 'programCondition';
    branch(parts, parts.backend.tests.identical(left, right), reason);
  },

  switchTable: ({ cursor }) => cursor.skip(),
  lessI32: comparison(Relation.Less),
  equalI32: comparison(Relation.Equal),
  belowU32: comparison(Relation.Below),
  addI32: value(({ slots }, { operands }) => slots.add(operands, false)),
  subI32: value(({ slots }, { operands }) => slots.add(operands, true)),
  tryExactI32: (parts, { result, operands }) =>
    branch(parts, parts.slots.toExactInt(result, operands[0]), 'exactnessCheck'),
  loadField: value(({ slots }, { operands, immediate }) => slots.loadReference(operands[0], FIELDS[immediate].offset)),
  loadVariable: value(({ slots }, load) =>
    slots.loadValue(load.operands[0], entryOffset(variableIndex(load.immediate))),
  ),

  storeVariable(parts, instruction) {
    const store = parts.functions.named(parts.switches.on['captured-types'] ? 'storeRecorded' : 'storeUnrecorded');
    callShared(parts, store, instruction.operands, { tag: Tag.Int32, payload: variableIndex(instruction.immediate) });
    parts.cursor.skip();
  },
};

/** By op. */
export const TEMPLATES = OPS.map(({ name }) => BY_NAME[name]);

/** A function with an op that has no template starts warm. */
export function canBeCold({ blocks }: IrFunction): boolean {
  for (let id = 0; id < blocks.length; id++) {
    const { instructions } = blocks[id];
    for (let index = 0; index < instructions.length; index++) {
      if (TEMPLATES[instructions[index].op] === undefined) return false;
    }
  }
  return true;
}
