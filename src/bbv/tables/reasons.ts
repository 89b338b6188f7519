/** Why a conditional branch is there. None can be emitted without its reason, which is what a counted run counts it under. */
import { Types } from '../../runtime/view';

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

/** A compare of all 64 bits of a value whose tag is unknown. */
export const OTHER_TYPE_TEST = Types.None;

export function reasonToTest(types: Types, isInLibrary: boolean): Reason {
  if (types !== Types.Hole) return types;
  return isInLibrary ? 'absenceCheck' : 'tdzCheck';
}
