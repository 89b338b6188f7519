/** When a function's code is thrown away and compiled afresh: because it has grown warm, or a bet has broken. */
import { Alu, Condition } from '../asm';
import { Offset } from '../runtime/layout';
import { Types } from '../runtime/tags';
import type { Segment } from './assumptions';
import type { Compiler } from './compiler';
import { unlinkEntries } from './entries';
import { ExitKind } from './exits';
import type { Promotion } from './exits';
import { emitTypeTest } from './ops/type-tests';
import type { Outcome } from './site';
import { Tuning } from './switches';
import { Tier } from './unit';
import type { Unit } from './unit';
import { enterBlock } from './versions';

export function chooseFirstTier(compiler: Compiler, unit: Unit): void {
  const mayBeCold = !unit.isLibrary && compiler.hasColdTier && hasColdCode(compiler, unit);
  setTier(compiler, unit, mayBeCold && compiler.apply('cold-code') ? Tier.Cold : Tier.Warm);
}

function hasColdCode({ coldGenerators }: Compiler, { ir: { blocks } }: Unit): boolean {
  for (let id = 0; id < blocks.length; id++) {
    const { instructions } = blocks[id];
    for (let index = 0; index < instructions.length; index++) {
      if (coldGenerators[instructions[index].op] === undefined) return false;
    }
  }
  return true;
}

function setTier(compiler: Compiler, unit: Unit, tier: Tier): void {
  unit.tier = tier;
  allowRuns(compiler, unit, hasNextTier(compiler, unit) ? withHindsight(unit, runsInTier(compiler, tier)) : -1);
}

function allowRuns(compiler: Compiler, unit: Unit, runs: number): void {
  unit.allowedRuns += runs + 1;
  compiler.heap.write(unit.info, 'warmth', runs);
}

/** A function that earlier runs promoted stays cold if it ran too seldom to repay that, and else leaves sooner. */
function withHindsight({ template: { pastRuns }, tier }: Unit, runs: number): number {
  if (pastRuns === undefined || tier !== Tier.Cold) return runs;
  return pastRuns < Tuning.RepayingRuns ? Math.max(runs, pastRuns) : Tuning.ColdRuns;
}

/** Tells each promoted function's template how often it ran, for `withHindsight` in a later run. */
export function reportRuns(compiler: Compiler): void {
  // Otherwise there are tiers in which nothing counts.
  if (!compiler.switches['cold-code'] || !compiler.switches.inlining) return;
  for (const { template, tier, info, allowedRuns } of compiler.units.all()) {
    if (tier !== Tier.Cold && allowedRuns > 0) template.noteRuns?.(allowedRuns - compiler.heap.read(info, 'warmth'));
  }
}

/** The larger the program, the less each function matters, and the longer it must run to pay for its compilation. */
function runsInTier({ units, options }: Compiler, tier: Tier): number {
  const steps = units.calledCount / Tuning.FunctionsPerStep;
  if (tier === Tier.Cold) return Math.min(Tuning.MaxColdRuns, Math.floor(Tuning.ColdRuns * (1 + steps ** 6)));
  return options.hotAfter ?? Math.min(Tuning.MaxWarmRuns, Math.floor(Tuning.WarmRuns * (1 + steps ** 2)));
}

export function hasNextTier(compiler: Compiler, unit: Unit): boolean {
  return unit.tier === Tier.Cold || (unit.tier === Tier.Warm && !unit.isLibrary && compiler.switches.inlining);
}

/** Deals with a count that has run out, and gives the code offset at which to go on. */
export function reviewTier(compiler: Compiler, { unit, tier, resumeAt, leaveAt }: Promotion): number {
  // The program may have proved larger since the count was set.
  const owed = unit.tier === Tier.Cold ? withHindsight(unit, runsInTier(compiler, tier)) - unit.allowedRuns : 0;
  if (owed > 0) {
    allowRuns(compiler, unit, owed);
    return resumeAt;
  }
  promote(compiler, unit, tier);
  compiler.linker.patchBrokenSegments();
  return leaveAt;
}

/** Moves a unit on from a tier, unless it has moved on already. */
function promote(compiler: Compiler, unit: Unit, from: Tier): void {
  if (unit.tier !== from) return;
  setTier(compiler, unit, from + 1);
  restart(compiler, unit);
  if (from === Tier.Cold) compiler.assumptions.break(~unit.id);
}

/** The versions after a broken bet were made for facts that no longer come, and would use up the limit. */
export function restartAfter(compiler: Compiler, broken: Segment): void {
  const { root } = broken.resumption.site;
  if (broken.generation !== root.generation || hasNextTier(compiler, root)) return;
  // The library's code comes precompiled, and most of it is not worth compiling again.
  if (root.isLibrary && root.excusedBreaks++ < Tuning.ExcusedLibraryBreaks) return;
  const cost = root.restarts++ * (root.size + root.inlinedSize);
  if (root.restarts <= Tuning.MinRestarts || cost < Tuning.RestartBudget) restart(compiler, root);
}

function restart(compiler: Compiler, unit: Unit): void {
  unit.generation++;
  unit.chunk.nextSize = Math.max(unit.chunk.nextSize, unit.tier === Tier.Hot ? 4096 : 1024);
  unlinkEntries(compiler, unit);
}

/** Counts one run. If that promotes the function it goes on at `leaveAt`, or else in the old code. */
export function countRun(compiler: Compiler, unit: Unit, leaveAt?: number): void {
  if (!hasNextTier(compiler, unit)) return;
  const { asm, code } = compiler;
  asm.aluImm32(Alu.Sub, compiler.registers.fixedField(unit.info, Offset.warmth), 1);
  const resumeAt = code.branch('tierCheck', Condition.Sign, code.outlined.position);
  const exit = { kind: ExitKind.Promotion, unit, tier: unit.tier, resumeAt, leaveAt: leaveAt ?? resumeAt } as const;
  compiler.emitExit(code.outlined, exit);
}

/** A loop that finds the function warm goes on in the new code, since a stub can start anywhere. */
export function countIteration(compiler: Compiler): void {
  const { root } = compiler.site;
  if (!hasNextTier(compiler, root)) return;
  compiler.asm.aluImm32(Alu.Sub, compiler.registers.fixedField(root.info, Offset.warmth), 1);
  compiler.exitIf('tierCheck', Condition.Sign, leaveTier, true, root.tier);
}

export const leaveTier: Outcome = (compiler, _instruction, _taken, tier) => {
  promote(compiler, compiler.site.root, tier);
  testLiveTypes(compiler);
  enterBlock(compiler);
};

const enterUntested: Outcome = (compiler) => enterBlock(compiler);

/** A running loop would otherwise learn its values' types one path at a time, and use up its versions on the way. */
function testLiveTypes(compiler: Compiler): void {
  for (const value of compiler.context.names) {
    if (value?.seen === undefined || !value.isBoxed) continue;
    const types = (1 << value.seen.tag) & value.types & (Types.Number | Types.String | Types.Object);
    if (types === 0 || !compiler.apply('type-guesses')) continue;
    compiler.exitIf(types, emitTypeTest(compiler, value, types) ^ 1, enterUntested, true);
    compiler.registers.narrow(value, types);
    compiler.registers.endInstruction();
  }
}
