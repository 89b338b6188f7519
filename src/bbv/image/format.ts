/**
 * The library's code as the build leaves it, so that a run need not compile the shared operators again, and in some images
 * the cold code of scripts. With the code go the records that let the compiler carry on from any stub in it. They lie in one pool, found through sorted tables,
 * and a run decodes only those that it meets. The file is tied to one build, and has no version.
 */
import type { Heap, Types } from '../../runtime/view';
import type { Exit, ExitTable } from '../backend';
import type { CodeSpace, X64Backend } from '../backend/x64';
import type { BetTable } from '../bets';
import type { FrozenContext, FrozenContexts } from '../context';
import type { FunctionTable, Outcome } from '../functions';
import type { Switchboard } from '../tables';
import { FLAG, integer, INTEGER, json, listOf, optional, recordOf, WORDS } from './records';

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
  Promotions,
  ScriptNames,
  Scripts,
  ScriptFunctions,
  /** The inline and the outlined bytes of its functions, and where the scripts' inline code starts. */
  Size,
  Count,
}

export const WORD_SIZE = 4;
/** Of a script's top level. */
export const NO_HOLDER = -1;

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
  promotion: recordOf({ functionId: INTEGER, leaveAt: INTEGER }),
  call: recordOf({ resumption: INTEGER, target: optional(LINK) }),
  frameMap: listOf(INTEGER),
  patchPoint: recordOf({ resumption: INTEGER, address: INTEGER }),
  patchPoints: listOf(INTEGER),
  names: json<string[]>(),
  /** Its inline code, the FunctionInfos from its top level's on, its safe points and its cache entry. */
  script: recordOf({ start: INTEGER, end: INTEGER, infos: listOf(INTEGER), loops: listOf(INTEGER), entry: WORDS }),
  /** It is a `constant` of the function `holder`. */
  scriptFunction: recordOf({
    script: INTEGER,
    holder: INTEGER,
    constant: INTEGER,
    info: INTEGER,
    cells: listOf(INTEGER),
    sites: listOf(recordOf({ instruction: INTEGER, cell: INTEGER })),
  }),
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
  readonly switches: Switchboard;
  readonly backend: Pick<X64Backend, 'safePoints'>;
}
