/**
 * The library's code as the build leaves it, so that a run need not compile the shared operators again. With the code
 * go the records that let the compiler carry on from any stub in it. They are integers in one pool, found through
 * sorted tables, and a run decodes only those that it meets. The file is tied to one build, and has no version.
 */
import { retry, takeEdge } from '../compiler';
import { land } from '../exits/unwinding';
import type { Outcome } from '../functions/inline-frame';
import { throwNotCallable, throwOverflow } from '../ops/calls';
import { learnComparison } from '../ops/comparisons';
import { afterCall } from '../ops/continuations';
import { afterResuming } from '../ops/coroutines';
import { learnBounds } from '../ops/elements';
import { undoAndFail } from '../ops/overflow';
import { learnIdentity, learnTypes, skipGuess } from '../ops/type-tests';
import { proceed, startVersion } from '../versioning/choice';
import { startFunction } from '../versioning/entries';

/** The file starts with the length of each, in 32-bit words. */
export const enum Section {
  InlineCode,
  OutlinedCode,
  Snapshots,
  Pool,
  /** Pairs of a key and a position in the pool, sorted by key. */
  Exits,
  Calls,
  FrameMaps,
  FunctionTable,
  Subjects,
  /** The inline and the outlined bytes of its functions. */
  Size,
  Count,
}

export const enum EntryKind {
  Specialised,
  Plain,
  Generic,
}

export const NOTHING = -1;

/** A resumption names its outcome by its index here. */
export function listOutcomes(): readonly Outcome[] {
  return [
    afterCall,
    afterResuming,
    land,
    learnBounds,
    learnComparison,
    learnIdentity,
    learnTypes,
    proceed,
    retry,
    skipGuess,
    startFunction,
    startVersion,
    takeEdge,
    throwNotCallable,
    throwOverflow,
    undoAndFail,
  ];
}
