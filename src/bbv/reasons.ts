/** Why a conditional branch is there. None can be emitted without its reason, which is what a counted run counts it under. */
import { Parameter } from '../ir/ir';
import type { Instruction, Operand } from '../ir/ir';
import { Op } from '../ir/ops';
import { FIELDS } from '../runtime/layout';
import type { FieldName } from '../runtime/layout';
import { Types } from '../runtime/tags';
import type { Site } from './site';
import type { Unit } from './unit';

/** docs/counters.md says what each means. */
export const REASONS = [
  'typeTest',
  'holeCheck',
  'tdzCheck',
  'absenceCheck',
  'chainEndCheck',
  'shapeTest',
  'callableTest',
  'kindTest',
  'lookupCache',
  'identityTest',
  'overflowCheck',
  'minusZeroCheck',
  'exactnessCheck',
  'nanCheck',
  'boundsCheck',
  'stackCheck',
  'tierCheck',
  'allocation',
  'argumentCopy',
  'programCondition',
  'libraryCondition',
  'verify',
] as const;

export type ReasonName = (typeof REASONS)[number];

/**
 * A set of types stands for a type test for them. The name `typeTest` is for a branch on what `typesOf` gave, whose
 * type test was counted when it read the tag.
 */
export type Reason = ReasonName | Types;

export function reasonToTest(site: Site, types: Types): Reason {
  if (types !== Types.Hole) return types;
  return site.unit.isLibrary ? 'absenceCheck' : 'tdzCheck';
}

/** The fields that tell one sort of object from another. */
const KIND_FIELDS: readonly FieldName[] = ['kind', 'shape', 'shapeFlags', 'elementTypes'];

/** The library's plain comparisons name no reason, so theirs follows from where their operands came from in the IR. */
export class Comparisons {
  private readonly definitions = new Map<Unit, Map<Operand, Instruction>>();

  /** `operands` are those of a comparison in `site` that are not constants. */
  reasonFor(site: Site, operands: readonly Operand[]): ReasonName {
    const subjects = operands.map((operand) => this.subjectOf(site, operand));
    if (subjects.includes('typeTest')) return 'typeTest';
    if (subjects.includes('kindTest')) return 'kindTest';
    let asker = site;
    while (asker.isInlinedLibrary && asker.call.op === Op.testLibrary) asker = asker.parent as Site;
    return asker.unit.isLibrary ? 'libraryCondition' : 'programCondition';
  }

  private subjectOf(site: Site, operand: Operand): 'typeTest' | 'kindTest' | undefined {
    if (operand < 0 || !site.unit.isLibrary) return undefined;
    const source = this.definitionsIn(site.unit).get(operand);
    if (source === undefined) {
      const position = (site.unit.ir.blocks[0].parameters as Operand[]).indexOf(operand) - Parameter.First;
      const isPassed = position >= 0 && site.parent !== undefined && site.call.op !== Op.call;
      return isPassed ? this.subjectOf(site.parent as Site, site.call.operands[position] ?? -1) : undefined;
    }
    if (source.op === Op.typesOf) return 'typeTest';
    if (source.op === Op.subI32) return this.subjectOf(site, source.operands[0]);
    return source.op === Op.loadField && KIND_FIELDS.includes(FIELDS[source.immediate].name) ? 'kindTest' : undefined;
  }

  private definitionsIn(unit: Unit): Map<Operand, Instruction> {
    let definitions = this.definitions.get(unit);
    if (definitions === undefined) {
      const instructions = unit.ir.blocks.flatMap((block) => block.instructions);
      this.definitions.set(unit, (definitions = new Map(instructions.map((each) => [each.result, each]))));
    }
    return definitions;
  }
}
