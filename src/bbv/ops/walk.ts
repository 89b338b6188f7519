/** The versioner's loop, and its two tables: a generator for each op, and a handler for each outcome. */
import { OPS } from '../../ir/ops';
import { Arrival, type OpOutcome, type OutcomeOf } from '../functions';
import { ALLOCATION } from './allocation';
import { BIGINTS } from './bigints';
import { CALLS, throwNotCallable, throwOverflow } from './calls';
import { COMPARISONS, learnOrder } from './comparisons';
import { afterCall, afterThrow } from './continuations';
import { CONTROL } from './control';
import { afterResuming, COROUTINES } from './coroutines';
import { DOUBLES } from './doubles';
import { ELEMENTS, learnBounds } from './elements';
import { FIELD_ACCESSES } from './fields';
import { FOREIGN_CALLS } from './foreign-calls';
import { INTEGERS } from './integers';
import { meet, startFunction, startVersion } from './joins';
import { MEMORY } from './memory';
import type { AllParts, Generators } from './parts';
import { PROPERTIES } from './properties';
import { learnCase, SWITCH_TABLES } from './switch-tables';
import { learnIdentity, learnTypes, skipGuess, TYPE_TESTS } from './type-tests';
import { VARIABLES } from './variables';
import { materialiseOperands } from './virtuals';
import { WIDENING } from './widening';

const BY_NAME: Required<Generators<AllParts>> = {
  ...ALLOCATION,
  ...BIGINTS,
  ...CALLS,
  ...COMPARISONS,
  ...CONTROL,
  ...COROUTINES,
  ...DOUBLES,
  ...ELEMENTS,
  ...FIELD_ACCESSES,
  ...FOREIGN_CALLS,
  ...INTEGERS,
  ...MEMORY,
  ...PROPERTIES,
  ...SWITCH_TABLES,
  ...TYPE_TESTS,
  ...VARIABLES,
  ...WIDENING,
};

/** By op. */
export const GENERATORS = OPS.map(({ name }) => BY_NAME[name]);

const HANDLERS: { [Kind in OpOutcome['kind']]: (parts: AllParts, outcome: OutcomeOf<Kind>) => void } = {
  edge: ({ cursor }, { taken }) => cursor.decide(taken),
  typeTest: learnTypes,
  identity: learnIdentity,
  order: learnOrder,
  bounds: learnBounds,
  retry: ({ cursor }, { attempts }) => cursor.retry(attempts),
  wrongTypeGuess: skipGuess,
  case: learnCase,
  noCase: ({ cursor }) => cursor.next(),
  returned: afterCall,
  notCallable: throwNotCallable,
  stackOverflow: throwOverflow,
  caught: afterThrow,
  resumed: afterResuming,
  functionStart: startFunction,
  blockStart: ({ cursor }) => cursor.arrive(),
  versionStart: startVersion,
};

export function learn(parts: AllParts, outcome: OpOutcome): void {
  (HANDLERS[outcome.kind] as (parts: AllParts, outcome: OpOutcome) => void)(parts, outcome);
}

/** Compiles straight on, for as long as the way is known or can be guessed from the guest's live values. */
export function walk(parts: AllParts): void {
  const { cursor } = parts;
  const { onInstruction } = parts.hooks;
  const { values } = parts.backend;
  while (cursor.isRunning) {
    if (cursor.arrival !== Arrival.None) {
      const point = parts.versions.meetingPoint(cursor.arrival === Arrival.Forked);
      cursor.settleArrival();
      if (point !== undefined) meet(parts, point);
      continue;
    }
    const { instruction } = cursor;
    onInstruction?.();
    values.dropTemporaries();
    if (cursor.context.mayHaveVirtuals) materialiseOperands(parts, instruction);
    GENERATORS[instruction.op](parts, instruction);
    if (cursor.isAtStop || cursor.attempts > 0) cursor.endInstruction();
  }
}
