/** The graph of a function's versions, each with its context, its IR and its machine code. */
import type { LoggedVersion, Round, Spot, Stub, Unit, VersionLog } from '../../bbv';
import type { Guest } from '../../engine/guest';
import type { Block, FunctionTemplate } from '../../ir/ir';
import { groupBy } from '../figures';
import { blockName, sourceSpot } from '../spots';
import { functionName } from '../names';
import type { CodeLine, IdleStub, Position, Step, Version } from './model';
import { finalInstructions, type FinalInstruction } from './patches';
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
  readonly testedFor: string | undefined;
}

/** An instruction is marked again for each part of its operator, and by each round that resumes it. */
function withoutRepeats(steps: readonly Step[]): Step[] {
  const kept: Step[] = [];
  for (const step of steps) {
    const last = kept.at(-1);
    if (last?.ir === step.ir) last.code.push(...step.code);
    else kept.push(step);
  }
  return kept;
}

export class Graphs {
  private readonly versions: Map<Unit, LoggedVersion[]>;
  private readonly rounds: Map<Unit, Round[]>;
  private readonly stubs: Map<LoggedVersion, Stub[]>;
  private readonly names = new ValueNames();
  private readonly printed = new Map<Block, string[]>();

  constructor(
    private readonly guest: Guest,
    private readonly log: VersionLog,
    private readonly locate: Locator,
  ) {
    this.versions = groupBy(log.versions, ({ site }) => site.root);
    this.rounds = groupBy(log.rounds, ({ unit }) => unit);
    this.stubs = groupBy(log.stubsNeverHit(), ({ resumption }) => log.ownerOf(resumption.context));
  }

  of(unit: Unit): Version[] {
    const logged = this.versions.get(unit) ?? [];
    const indexes = new Map(logged.map((version, index) => [version, index]));
    const graph = new Map(logged.map((version) => [version, this.describe(version, indexes)]));
    const rounds = this.rounds.get(unit) ?? [];
    const placed = finalInstructions(rounds, this.guest.machine.code).flatMap((instructions, index) => [
      ...this.place(rounds[index], instructions, graph),
    ]);
    const owners = new Map(placed.map(({ instruction, version }) => [instruction.offset, version]));
    const idle = new Set([...graph.values()].flatMap(({ stubs }) => stubs.map(({ offset }) => offset)));
    for (const { instruction, version, lines, operator, testedFor } of placed) {
      const { offset, text, target = -1, isOverwritten } = instruction;
      const owner = owners.get(target);
      const reached =
        [...version.successors].find(({ address }) => address === target) ?? (owner === version ? undefined : owner);
      const comments = [
        !isOverwritten && this.log.brokenSegments.has(offset) && 'an assumption broke',
        testedFor && `type test: ${testedFor}`,
        idle.has(target) && 'never taken',
        reached && `to ${graph.get(reached)?.name}`,
        operator && `in ${operator}`,
      ];
      lines?.push({
        offset,
        text,
        comment: comments.filter(Boolean).join('; ') || undefined,
        isTypeTest: testedFor === undefined ? undefined : true,
        target: reached && indexes.get(reached),
        isOverwritten,
      });
    }
    return [...graph.values()].map((version) => ({ ...version, steps: withoutRepeats(version.steps) }));
  }

  private describe(version: LoggedVersion, indexes: Map<LoggedVersion, number>): Version {
    const { point, generation, tier } = version;
    const { site, block, index } = sourceSpot(version);
    return {
      name: point === undefined ? 'entry' : `${blockName(version)} #${version.ordinal}`,
      generation,
      tier,
      position: this.locate(site.unit.template, block.instructions[index].position),
      isAtLimit: point !== undefined && this.log.limited.has(point),
      context: this.log.factsOf(version).map(([name, facts]) => [this.names.nameOf(version, name), facts]),
      heading: this.irOf(version)[0],
      steps: [],
      stubs: (this.stubs.get(version) ?? []).map((stub) => this.describeStub(stub)),
      successors: [...version.successors].map((successor) => indexes.get(successor) as number),
    };
  }

  private describeStub({ address, resumption, replaces }: Stub): IdleStub {
    const outer = this.instructionAt(sourceSpot(resumption));
    const inner = resumption.site.isInlinedLibrary
      ? ` (in ${functionName(resumption.site.unit.template)}: ${this.instructionAt(resumption).split(' -> ')[0]})`
      : '';
    return { offset: address, text: `${replaces ? 'after a broken assumption: ' : ''}${outer}${inner}` };
  }

  /** Walks a round's marks and instructions together. It adds the steps to the graph. */
  private *place(round: Round, code: FinalInstruction[], graph: Map<LoggedVersion, Version>): Generator<Placed> {
    let version!: LoggedVersion;
    let lines: CodeLine[] = [];
    let operator: string | undefined;
    let testedFor: string | undefined;
    let counterAt = -1;
    const startStep = (ir: string) => graph.get(version)?.steps.push({ ir, code: (lines = []) });
    let next = 0;
    for (const instruction of [...code, undefined]) {
      for (; next < round.marks.length && round.marks[next].offset <= (instruction?.offset ?? Infinity); next++) {
        const mark = round.marks[next];
        if (mark.kind === 'version') {
          ({ version } = mark);
          operator = undefined;
          startStep(mark.resumes === undefined ? '' : this.instructionAt(sourceSpot(mark.resumes)));
        } else if (mark.kind === 'instruction') {
          startStep(this.instructionAt(sourceSpot(mark.spot)));
          operator = mark.spot.site.isInlinedLibrary ? mark.spot.site.unit.template.name : undefined;
        } else if (mark.kind === 'typeTest') testedFor = mark.reason;
        else counterAt = mark.offset;
      }
      if (instruction === undefined) return;
      const isCounter = instruction.offset === counterAt && instruction.target === undefined;
      yield { instruction, version, lines: isCounter ? undefined : lines, operator, testedFor };
      if (!isCounter) testedFor = undefined;
    }
  }

  private instructionAt(spot: Spot): string {
    return this.irOf(spot)[spot.index + 1].trim();
  }

  private irOf(spot: Spot): string[] {
    if (!this.printed.has(spot.block)) this.printed.set(spot.block, this.log.irOf(spot));
    return this.printed.get(spot.block) as string[];
  }
}
