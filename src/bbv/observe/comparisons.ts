/** The library's plain comparisons name no reason, so theirs follows from where their operands came from in the IR. */
import { Parameter, type Instruction, type Operand } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { FIELDS, type FieldName } from '../../runtime/view';
import type { Hooks } from '../exits';
import type { CompiledFunction, Cursor, InlineFrame } from '../functions';
import type { ReasonName } from '../tables';

/** The fields that tell one sort of object from another. */
const KIND_FIELDS: readonly FieldName[] = ['kind', 'shape', 'shapeFlags', 'elementTypes'];

export class Comparisons {
  private readonly definitions = new Map<CompiledFunction, Map<Operand, Instruction>>();

  readonly hooks: Hooks = { reasonToCompare: (operands) => this.reasonFor(operands) };

  constructor(private readonly cursor: Cursor) {}

  private reasonFor(operands: readonly Operand[]): ReasonName {
    const { frame } = this.cursor;
    const variables = operands.filter((operand) => this.cursor.valueOf(operand).constant === undefined);
    const subjects = variables.map((operand) => this.subjectOf(frame, operand));
    if (subjects.includes('typeTest')) return 'typeTest';
    if (subjects.includes('kindTest')) return 'kindTest';
    let asker = frame;
    while (asker.isInlinedLibrary && asker.call.op === Op.testLibrary) asker = asker.parent as InlineFrame;
    return asker.fn.isLibrary ? 'libraryCondition' : 'programCondition';
  }

  private subjectOf(frame: InlineFrame, operand: Operand): 'typeTest' | 'kindTest' | undefined {
    if (operand < 0 || !frame.fn.isLibrary) return undefined;
    const source = this.definitionsIn(frame.fn).get(operand);
    if (source === undefined) {
      const position = (frame.fn.ir.blocks[0].parameters as Operand[]).indexOf(operand) - Parameter.First;
      const isPassed = position >= 0 && frame.parent !== undefined && frame.call.op !== Op.call;
      return isPassed ? this.subjectOf(frame.parent as InlineFrame, frame.call.operands[position] ?? -1) : undefined;
    }
    if (source.op === Op.typesOf) return 'typeTest';
    if (source.op === Op.subI32) return this.subjectOf(frame, source.operands[0]);
    return source.op === Op.loadField && KIND_FIELDS.includes(FIELDS[source.immediate].name) ? 'kindTest' : undefined;
  }

  private definitionsIn(fn: CompiledFunction): Map<Operand, Instruction> {
    let definitions = this.definitions.get(fn);
    if (definitions === undefined) {
      const instructions = fn.ir.blocks.flatMap((block) => block.instructions);
      this.definitions.set(fn, (definitions = new Map(instructions.map((each) => [each.result, each]))));
    }
    return definitions;
  }
}
