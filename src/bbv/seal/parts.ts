/** What training and sealing work on: the core of the compiler whose code is to be sealed. */
import type { Library } from '../../ir/ir';
import type { ExitTable } from '../backend';
import type { CodeSpace, X64Backend } from '../backend/x64';
import type { BetTable } from '../bets';
import type { FrozenContexts } from '../context';
import type { Hooks } from '../exits';
import type { KeptCells } from '../functions';
import type { AllParts } from '../ops';
import type { Signatures } from '../versioning';

export interface SealParts extends AllParts {
  readonly backend: X64Backend;
  readonly hooks: Hooks;
  readonly cells: KeptCells;
  readonly signatures: Signatures;
  readonly code: CodeSpace;
  readonly table: ExitTable;
  readonly contexts: FrozenContexts;
  readonly betTable: BetTable;
}

/** Each function of the library, lowered or not. */
export function libraryIndexes({ functionCount }: Library): number[] {
  return Array.from({ length: functionCount }, (_, index) => index);
}
