/** The graph of a function's versions, each with its context, its IR and its machine code. */
import type {
  Block,
  CompiledFunction,
  EmittedTest,
  FunctionTemplate,
  LoggedVersion,
  Round,
  Spot,
  Stub,
  VersionLog,
} from '../../compiler';
import { counterOf, type FinalInstruction } from '../../engine/patches';
import type { Guest } from '../../engine/guest';
import { groupBy } from '../figures';
import { blockName, sourceSpot } from '../spots';
import { functionName } from '../names';
import type { CodeLine, IdleStub, Position, Step, Version } from './model';
import { finalInstructions } from './patches';
import { ValueNames } from './values';

export type Locator = (template: FunctionTemplate, position: number) => Position | undefined;

/** An instruction, and what the log says of it. */
interface Placed {
  readonly instruction: FinalInstruction;
  readonly version: LoggedVersion;
  /** Where to list it. Undefined for a counter, which an ordinary run does not have. */
  readonly lines: CodeLine[] | undefined;
  /** The inlined operator that it is part of. */
  readonly operator: string | undefined;
  readonly test: EmittedTest | undefined;
}

/** An instruction is marked again for each part of its operator, and by each round that resumes it. */
function withoutRepeats(steps: readonly Step[]): Step[] {
  const kept: Step[] = [];
  for (const step of steps) {
    const last = kept.at(-1);
    const isSame = last?.ir === step.ir && last.position?.line === step.position?.line;
    if (isSame) last.code.push(...step.code);
    else kept.push(step);
  }
  return kept;
}

export class Graphs {
  private readonly versions: Map<CompiledFunction, LoggedVersion[]>;
  private readonly indexes = new Map<LoggedVersion, number>();
  private readonly rounds: Map<CompiledFunction, Round[]>;
  private readonly stubs: Map<LoggedVersion, Stub[]>;
  private readonly names = new ValueNames();
  private readonly printed = new Map<Block, string[]>();

  constructor(
    private readonly guest: Guest,
    private readonly log: VersionLog,
    private readonly locate: Locator,
    /** By their counters, the type tests that have run. */
    private readonly runs: ReadonlyMap<number, CodeLine['ran']>,
  ) {
    this.versions = groupBy(log.versions, ({ frame }) => frame.root);
    for (const graph of this.versions.values()) graph.forEach((version, index) => this.indexes.set(version, index));
    this.rounds = groupBy(log.rounds, ({ fn }) => fn);
    this.stubs = groupBy(log.stubsNeverHit(), ({ resumption }) => log.ownerOf(resumption.context));
  }

  /** In the graph of its function. */
  indexOf(version: LoggedVersion): number {
    return this.indexes.get(version) as number;
  }

  of(fn: CompiledFunction): Version[] {
    const logged = this.versions.get(fn) ?? [];
    const graph = new Map(logged.map((version) => [version, this.describe(version)]));
    const rounds = this.rounds.get(fn) ?? [];
    const placed = finalInstructions(rounds, this.guest.machine.code).flatMap((instructions, index) => [
      ...this.place(rounds[index], instructions, graph),
    ]);
    const owners = new Map(placed.map(({ instruction, version }) => [instruction.offset, version]));
    const idle = new Set([...graph.values()].flatMap(({ stubs }) => stubs.map(({ offset }) => offset)));
    for (const { instruction, version, lines, operator, test } of placed) {
      const { offset, text, target = -1, isOverwritten } = instruction;
      const owner = owners.get(target);
      const reached =
        [...version.successors].find(({ address }) => address === target) ?? (owner === version ? undefined : owner);
      const comments = [
        !isOverwritten && this.log.brokenSegments.has(offset) && 'an assumption broke',
        test && `type test: ${test.reason}`,
        idle.has(target) && 'never taken',
        reached && `to ${graph.get(reached)?.name}`,
        operator && `in ${operator}`,
      ];
      lines?.push({
        offset,
        text,
        comment: comments.filter(Boolean).join('; ') || undefined,
        isTypeTest: test && true,
        ran: test && this.runs.get(test.counter),
        target: reached && this.indexOf(reached),
        isOverwritten,
      });
    }
    return [...graph.values()].map((version) => ({ ...version, steps: withoutRepeats(version.steps) }));
  }

  private describe(version: LoggedVersion): Version {
    const { point, generation, tier } = version;
    return {
      name: point === undefined ? 'entry' : `${blockName(version)} #${version.ordinal}`,
      generation,
      tier,
      position: this.positionOf(sourceSpot(version)),
      isAtLimit: point !== undefined && this.log.limited.has(point),
      context: this.log.factsOf(version).map(([name, facts]) => [this.names.nameOf(version, name), facts]),
      heading: this.irOf(version)[0],
      steps: [],
      stubs: (this.stubs.get(version) ?? []).map((stub) => this.describeStub(stub)),
      successors: [...version.successors].map((successor) => this.indexOf(successor)),
    };
  }

  private describeStub({ address, resumption, replaces }: Stub): IdleStub {
    const outer = this.instructionAt(sourceSpot(resumption));
    const inner = resumption.frame.isInlinedLibrary
      ? ` (in ${functionName(resumption.frame.fn.template)}: ${this.instructionAt(resumption).split(' -> ')[0]})`
      : '';
    return { offset: address, text: `${replaces ? 'after a broken assumption: ' : ''}${outer}${inner}` };
  }

  /** Walks a round's marks and instructions together. It adds the steps to the graph. */
  private *place(round: Round, code: FinalInstruction[], graph: Map<LoggedVersion, Version>): Generator<Placed> {
    let version!: LoggedVersion;
    let lines: CodeLine[] = [];
    let operator: string | undefined;
    let test: EmittedTest | undefined;
    const startStep = (spot: Spot | undefined) => {
      const source = spot && sourceSpot(spot);
      const ir = source === undefined ? '' : this.instructionAt(source);
      graph.get(version)?.steps.push({ ir, position: source && this.positionOf(source), code: (lines = []) });
    };
    let next = 0;
    for (const instruction of [...code, undefined]) {
      for (; next < round.marks.length && round.marks[next].offset <= (instruction?.offset ?? Infinity); next++) {
        const mark = round.marks[next];
        if (mark.kind === 'version') {
          ({ version } = mark);
          operator = undefined;
          startStep(mark.resumes);
        } else if (mark.kind === 'instruction') {
          startStep(mark.spot);
          operator = mark.spot.frame.isInlinedLibrary ? mark.spot.frame.fn.template.name : undefined;
        } else ({ test } = mark);
      }
      if (instruction === undefined) return;
      const isCounter = counterOf(instruction) !== undefined;
      yield { instruction, version, lines: isCounter ? undefined : lines, operator, test };
      if (!isCounter) test = undefined;
    }
  }

  private positionOf({ frame, block, index }: Spot): Position | undefined {
    return this.locate(frame.fn.template, block.instructions[index].position);
  }

  private instructionAt(spot: Spot): string {
    return this.irOf(spot)[spot.index + 1].trim();
  }

  private irOf(spot: Spot): string[] {
    if (!this.printed.has(spot.block)) this.printed.set(spot.block, this.log.irOf(spot));
    return this.printed.get(spot.block) as string[];
  }
}
