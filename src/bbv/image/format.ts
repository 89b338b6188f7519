/**
 * The library's code as the build leaves it, so that a run need not compile the shared operators again. With the code
 * go the records that let the compiler carry on from any stub in it. They lie in one pool, found through sorted tables,
 * and a run decodes only those that it meets. The file is tied to one build, and has no version.
 */
import type { Heap, Types } from '../../runtime/view';
import type { Exit, ExitTable } from '../backend';
import type { CodeSpace } from '../backend/x64';
import type { BetTable } from '../bets';
import type { FrozenContext, FrozenContexts } from '../context';
import type { FunctionTable, Outcome } from '../functions';
import { FLAG, integer, INTEGER, json, listOf, optional, recordOf } from './records';

/** The file starts with the length of each, in 32-bit words. */
export const enum Section {
  InlineCode,
  OutlinedCode,
  Contexts,
  Pool,
  /** Pairs of a key and a position in the pool, sorted by key. */
  Stubs,
  Links,
  OtherExits,
  Calls,
  FrameMaps,
  Functions,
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

/** Complemented, as it is found in the file's own contexts. */
const CONTEXT = integer<FrozenContext>();
const SPOT = { block: INTEGER, index: INTEGER };

const VERSION = recordOf({ context: CONTEXT, address: INTEGER });
const INPUT = recordOf({ types: integer<Types>(), register: INTEGER });
const ENTRY = recordOf({
  kind: integer<EntryKind>(),
  address: INTEGER,
  isCompiled: FLAG,
  inputs: listOf(optional(INPUT)),
});
/** An entry point, by its place among its function's. */
const LINK = recordOf({ functionId: INTEGER, entry: INTEGER });

/** A field that is named for another record holds that record's position in the pool. */
export const RECORDS = {
  function: recordOf({ returnTypes: integer<Types>(), entries: listOf(ENTRY) }),
  frame: recordOf({
    functionId: INTEGER,
    argumentCount: INTEGER,
    call: optional(recordOf({ frame: INTEGER, ...SPOT })),
    points: listOf(recordOf({ ...SPOT, count: INTEGER, versions: listOf(VERSION) })),
  }),
  outcome: json<Outcome>(),
  resumption: recordOf({ frame: INTEGER, ...SPOT, context: CONTEXT, outcome: INTEGER }),
  stub: recordOf({ resumption: INTEGER, address: INTEGER, jumpEnd: INTEGER }),
  link: LINK,
  /** A service or a throw. */
  exit: json<Exit>(),
  call: recordOf({ resumption: INTEGER, target: optional(LINK) }),
  frameMap: listOf(INTEGER),
  patchPoint: recordOf({ resumption: INTEGER, address: INTEGER }),
  patchPoints: listOf(INTEGER),
};

export type Saved<Name extends keyof typeof RECORDS> = ReturnType<(typeof RECORDS)[Name]['read']>;

/** What is saved from, and restored into. */
export interface ImageParts {
  readonly heap: Heap;
  readonly code: CodeSpace;
  readonly table: ExitTable;
  readonly contexts: FrozenContexts;
  readonly functions: FunctionTable;
  readonly betTable: BetTable;
}
