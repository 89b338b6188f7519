/**
 * Jump tables. A `switch` over integers lowers to a binary search. Where its cases are dense, a table goes in front,
 * and each entry is compiled when first taken, with the subject a constant: the search then folds away.
 */
import type { Instruction, Operand } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { Tag } from '../../runtime/view';
import type { OutcomeOf } from '../functions';
import { intOperand } from './guards';
import type { Generators, Parts } from './parts';

function isSearchStep({ op, operands }: Instruction, subject: Operand): boolean {
  return (op === Op.lessI32 || op === Op.equalI32) && operands[0] === subject && operands[1] < 0;
}

export function learnCase({ cursor, backend }: Parts, { entry }: OutcomeOf<'case'>): void {
  const [subject] = cursor.instruction.operands;
  const payload = cursor.constantOperand(1) + entry;
  backend.values.makeConstant(cursor.operand(0), { tag: Tag.Int32, payload });
  cursor.next();
  // Every case passes the search's blocks, so if it arrived at each, their versions would run out and lose the constant.
  while (isSearchStep(cursor.instruction, subject)) {
    const bound = cursor.constantOperand(1);
    cursor.decide(cursor.instruction.op === Op.lessI32 ? payload < bound : payload === bound);
    if (cursor.block.isJoin) return;
  }
}

export const SWITCH_TABLES = {
  switchTable(parts) {
    const { cursor, backend, switches } = parts;
    const subject = intOperand(parts, 0);
    if (subject.constant || cursor.frame.root.isLibrary || !switches.apply('switch-tables')) return cursor.next();
    backend.exits.jumpThroughTable(subject, cursor.constantOperand(1), cursor.constantOperand(2));
  },
} satisfies Generators<Parts>;
