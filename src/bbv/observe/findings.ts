/** Turns the log of versions into plain data for the reports. It is a view of one moment: make another after more compiling. */
import type { Block } from '../../ir/ir';
import type { Stub } from '../backend';
import type { CompiledFunction, MergePoint, Spot } from '../functions';
import type { CountedTest, GraphRecord, IrLine, MarkRecord, MeasuredFunction } from './records';
import type { StubRecord, VersionRecord } from './records';
import { blockLabel, sourcePointOf, sourceSpot } from './spots';
import type { PlaceCount } from './test-sites';
import { ValueNames } from './value-names';
import type { LoggedVersion, Mark, Round, VersionLog } from './version-log';

function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

export function measureFunctions(
  functions: readonly CompiledFunction[],
  log: VersionLog | undefined,
): MeasuredFunction[] {
  const limited = groupBy<[MergePoint, Spot], CompiledFunction>(log?.limited ?? [], ([, { frame }]) => frame.root);
  return functions.map((fn) => ({
    functionId: fn.id,
    inlineBytes: fn.inlineBytes,
    outlinedBytes: fn.outlinedBytes,
    blocks: fn.blocks.length,
    versions: fn.blocks.reduce((sum, { count }) => sum + count, 0),
    blocksAtLimit: (limited.get(fn) ?? []).map(([{ count }, spot]) => ({
      point: sourcePointOf(spot),
      block: blockLabel(spot),
      versions: count,
    })),
  }));
}

export class Findings {
  /** These two by the id of a function. */
  private readonly versions: Map<number, LoggedVersion[]>;
  private readonly rounds: Map<number, Round[]>;
  /** In the graph of its function. */
  private readonly indexes = new Map<LoggedVersion, number>();
  private readonly stubs: Map<LoggedVersion, Stub[]>;
  private readonly names = new ValueNames();
  private readonly printed = new Map<Block, string[]>();
  private readonly roundCount: number;

  constructor(private readonly log: VersionLog) {
    this.versions = groupBy(log.versions, ({ frame }) => frame.root.id);
    for (const graph of this.versions.values()) graph.forEach((version, index) => this.indexes.set(version, index));
    this.rounds = groupBy(log.rounds, ({ fn }) => fn.id);
    this.stubs = groupBy(log.stubsNeverHit(), ({ resumption }) => log.ownerOf(resumption.context));
    this.roundCount = log.rounds.length;
  }

  get isCurrent(): boolean {
    return this.roundCount === this.log.rounds.length;
  }

  withHolder(test: PlaceCount): CountedTest {
    const version = this.log.testOwners.get(test.counter) as LoggedVersion;
    return { ...test, holder: { functionId: version.frame.root.id, version: this.indexOf(version) } };
  }

  graphOf(functionId: number): GraphRecord {
    return {
      versions: (this.versions.get(functionId) ?? []).map((version) => this.describe(version)),
      rounds: (this.rounds.get(functionId) ?? []).map(({ start, marks, pieces }) => ({
        start,
        marks: marks.map((mark) => this.describeMark(mark)),
        pieces: pieces.map(({ start, bytes }) => ({ start, length: bytes.length })),
      })),
      brokenSegments: [...this.log.brokenSegments],
    };
  }

  /** The bytes of each piece in its graph, before any patch. */
  emittedBy(functionId: number): Uint8Array[] {
    return (this.rounds.get(functionId) ?? []).flatMap(({ pieces }) => pieces.map(({ bytes }) => bytes));
  }

  private indexOf(version: LoggedVersion): number {
    return this.indexes.get(version) as number;
  }

  private describe(version: LoggedVersion): VersionRecord {
    const { point, ordinal, generation, tier, address } = version;
    return {
      block: point && blockLabel(version),
      ordinal,
      generation,
      tier,
      address,
      point: sourcePointOf(version),
      isAtLimit: point !== undefined && this.log.limited.has(point),
      context: this.log.factsOf(version).map(([name, facts]) => [this.names.nameOf(version, name), facts]),
      heading: this.irOf(version)[0],
      stubs: (this.stubs.get(version) ?? []).map((stub) => this.describeStub(stub)),
      successors: [...version.successors].map((successor) => this.indexOf(successor)),
    };
  }

  private describeStub({ address, resumption, replaces }: Stub): StubRecord {
    const { isInlinedLibrary, fn } = resumption.frame;
    return {
      offset: address,
      followsBrokenBet: replaces !== undefined,
      instruction: this.instructionAt(sourceSpot(resumption)),
      inner: isInlinedLibrary ? { functionId: fn.id, instruction: this.instructionAt(resumption) } : undefined,
    };
  }

  private describeMark(mark: Mark): MarkRecord {
    const { kind, offset } = mark;
    if (kind === 'typeTest') return { kind, offset, reason: mark.test.reason, counter: mark.test.counter };
    if (kind === 'version') {
      return { kind, offset, version: this.indexOf(mark.version), resumes: mark.resumes && this.lineAt(mark.resumes) };
    }
    const { isInlinedLibrary, fn } = mark.spot.frame;
    return { kind, offset, line: this.lineAt(mark.spot), operator: isInlinedLibrary ? fn.template.name : undefined };
  }

  private lineAt(spot: Spot): IrLine {
    return { text: this.instructionAt(sourceSpot(spot)), point: sourcePointOf(spot) };
  }

  private instructionAt(spot: Spot): string {
    return this.irOf(spot)[spot.index + 1].trim();
  }

  private irOf(spot: Spot): string[] {
    if (!this.printed.has(spot.block)) this.printed.set(spot.block, this.log.irOf(spot));
    return this.printed.get(spot.block) as string[];
  }
}
