/** Parses without Babel where it is sure to agree with it, and builds no tree for a function until that is called. */
import type * as t from '@babel/types';
import { Workspace } from '../multimap';
import type { CheckPattern } from '../patterns';
import { Where } from './check-state';
import { Checker } from './checker';
import { newQuickCounts } from './counts';
import { NameTable } from './names';
import { Reader } from './reader';
import type { Survey } from './survey';

/** What holds at the top level of each kind of source. */
const TOP_LEVELS = {
  script: Where.Nothing,
  strictScript: Where.Strict,
  commonJs: Where.MayReturn | Where.HasNewTarget,
  module: Where.Module | Where.Strict | Where.MayAwait,
};

export type QuickGoal = keyof typeof TOP_LEVELS;

/** A program can make names without end, so after so many the next source starts a new table. */
const MAX_NAMES = 6000;

export class QuickParser {
  readonly counts = newQuickCounts();
  /** For lowering what it has read. */
  readonly workspace = new Workspace();
  private names!: NameTable;
  private checker!: Checker;
  private reader: Reader | undefined = undefined;

  constructor(private readonly checkPattern: CheckPattern) {}

  /** Undefined if the text may have an early error. */
  check(text: string, goal: QuickGoal): Survey | undefined {
    if (this.reader === undefined || this.names.texts.length > MAX_NAMES) {
      this.names = new NameTable();
      this.checker = new Checker(this.names, this.checkPattern);
      this.reader = new Reader(this.names, this.counts);
    }
    const survey = this.checker.survey(text, TOP_LEVELS[goal]);
    if (survey === undefined) this.counts.unsureSources++;
    else this.counts.passedSources++;
    return survey;
  }

  /** For a text that has passed. The first `wantedFunctions` are not skipped. */
  readProgram(text: string, survey: Survey, goal: QuickGoal, wantedFunctions: number): t.Program {
    return this.reader!.readProgram(text, survey, goal === 'module', wantedFunctions);
  }

  /** Gives a function that was skipped its parameters and its body. */
  readSkipped(text: string, survey: Survey, node: t.Function): void {
    this.reader!.readSkipped(text, survey, node);
    this.counts.readFunctions++;
  }
}
