/** Compiles regular expressions, and keeps the code of each for as long as its code cell lives. */
import { LabelAssembler } from '../../../../asm';
import {
  PatternParser,
  type Ask,
  type ClassAnswer,
  type ClassQuestion,
  type PatternSource,
} from '../../../../ir/regexp';
import type { MachineView, Ref } from '../../../../runtime/view';
import { NO_EXTENT, VECTOR_DATA } from '../../../context';
import type { FunctionTable, KeptCells } from '../../../functions';
import type { Switchboard } from '../../../tables';
import type { CodeSpace } from '../code-space';
import { MatcherWriter, type ParsedPattern } from './matcher';

/** The bytes of one matcher at least and at most, and of all that are alive. What would take more stays on the host. */
const MIN_SIZE = 256;
const MAX_SIZE = 1 << 20;
const MAX_TOTAL_SIZE = 64 << 20;
const MAX_SOURCE_LENGTH = 50_000;
const ENTRY_SIZE = 4;
const BREAKPOINTS = 0xcccccccc | 0;
const NO_ANSWER: ClassAnswer = { bounds: [], strings: [] };

class MatcherTooLarge extends Error {}

function runOutOfRoom(): never {
  throw new MatcherTooLarge();
}

export class PatternCode {
  /** For each code cell: the start and the size of each of its matchers. */
  private readonly extents = new Map<Ref, number[]>();
  private totalSize = 0;
  /** Where a matcher is written, until its size is known. */
  private workspace = NO_EXTENT;

  constructor(
    private readonly machine: MachineView,
    private readonly code: Pick<CodeSpace, 'libraryArea' | 'outlinedArea'>,
    private readonly cells: KeptCells,
    private readonly functions: Pick<FunctionTable, 'hasOwners'>,
    private readonly switches: Switchboard,
  ) {}

  /** Gives whether the cell now has a matcher of this width, or else the questions that the host must answer first. */
  compile(
    cell: Ref,
    pattern: PatternSource,
    isWide: boolean,
    answers: Map<string, ClassAnswer>,
  ): boolean | ClassQuestion[] {
    if (!this.switches.on['pattern-code'] || pattern.source.length > MAX_SOURCE_LENGTH) return false;
    const questions: ClassQuestion[] = [];
    const ask: Ask = (question) => {
      if (!answers.has(question.key)) {
        questions.push(question);
        answers.set(question.key, NO_ANSWER);
      }
      return answers.get(question.key)!;
    };
    // Sealed code will have no compiler when it meets the other width.
    const widths = this.functions.hasOwners ? [isWide] : [false, true];
    const parsed = widths.map((width) => parse(pattern, width, ask));
    if (questions.length > 0) return questions;
    return parsed.every((each) => each !== undefined && this.install(cell, each));
  }

  /** False if the dead cell is no pattern's. */
  free(cell: Ref): boolean {
    const extents = this.extents.get(cell);
    if (extents === undefined) return false;
    for (let index = 0; index < extents.length; index += 2) {
      const end = extents[index] + extents[index + 1];
      for (let word = extents[index] >> 2; word < end >> 2; word++) this.machine.codeWords[word] = BREAKPOINTS;
      this.totalSize -= extents[index + 1];
    }
    this.code.outlinedArea.giveBack(extents);
    return this.extents.delete(cell);
  }

  /** For a heap that is to be saved without this code. */
  clearEntries(): void {
    for (const cell of this.extents.keys()) {
      this.setEntry(cell, false, 0);
      this.setEntry(cell, true, 0);
    }
  }

  private install(cell: Ref, pattern: ParsedPattern): boolean {
    const { machine, code } = this;
    if (this.workspace === NO_EXTENT) this.workspace = code.outlinedArea.take(MAX_SIZE);
    const { workspace } = this;
    if (workspace === NO_EXTENT) return false;
    const asm = new LabelAssembler(machine.code, runOutOfRoom, machine.codeData);
    asm.position = workspace;
    asm.limit = workspace + MAX_SIZE;
    try {
      new MatcherWriter(asm, pattern).write();
    } catch (error) {
      if (error instanceof MatcherTooLarge) return false;
      throw error;
    }
    const start = this.place(cell, asm.position - workspace);
    if (start === NO_EXTENT) return false;
    machine.code.copyWithin(start, workspace, asm.position);
    this.setEntry(cell, pattern.isWide, start);
    return this.switches.apply('pattern-code');
  }

  /** Code that is to be sealed lasts, and lies with the library's. */
  private place(cell: Ref, bytes: number): number {
    const { code } = this;
    const size = Math.max(MIN_SIZE, 2 << (31 - Math.clz32(bytes - 1)));
    if (!this.functions.hasOwners) return code.libraryArea.takeFromTop(size);
    // This brings on the collection that may free others.
    this.machine.heap.callNative('chargeCollector', size);
    const start = this.totalSize + size > MAX_TOTAL_SIZE ? NO_EXTENT : code.outlinedArea.take(size);
    if (start === NO_EXTENT) return start;
    let extents = this.extents.get(cell);
    if (extents === undefined) {
      this.extents.set(cell, (extents = []));
      this.cells.watch(cell);
    }
    extents.push(start, size);
    this.totalSize += size;
    return start;
  }

  private setEntry(cell: Ref, isWide: boolean, start: number): void {
    this.machine.heap.i32[(cell + VECTOR_DATA + (isWide ? ENTRY_SIZE : 0)) >>> 2] = start;
  }
}

function parse(pattern: PatternSource, isWide: boolean, ask: Ask): ParsedPattern | undefined {
  const parser = new PatternParser(pattern, isWide, ask);
  const root = parser.disjunction();
  const { readsPairs, hasReferences } = parser;
  const isSticky = pattern.flags.includes('y');
  return parser.isTooDeep
    ? undefined
    : { root, groupCount: pattern.groupNames.length, isWide, isSticky, readsPairs, hasReferences };
}
