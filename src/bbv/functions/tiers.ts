/** When a function's code is thrown away and compiled afresh: because it has grown warm, or a bet has broken. */
import { Alu, Condition } from '../../asm';
import { Offset } from '../../runtime/layout';
import { Types } from '../../runtime/tags';
import { ExitKind, type Promotion } from '../backend/exit-table';
import type { PatchPoint } from '../bets/bet-table';
import type { Compiler } from '../compiler';
import { emitTypeTest } from '../ops/type-tests';
import { Tuning } from '../tables/switches';
import { enterBlock } from '../versioning/choice';
import { unlinkEntries } from '../versioning/entries';
import { Tier, type CompiledFunction } from './compiled-function';
import type { Outcome } from './inline-frame';

export function chooseFirstTier(compiler: Compiler, fn: CompiledFunction): void {
  const mayBeCold = !fn.isLibrary && compiler.hasColdTier && hasColdCode(compiler, fn);
  setTier(compiler, fn, mayBeCold && compiler.apply('cold-code') ? Tier.Cold : Tier.Warm);
}

function hasColdCode({ coldGenerators }: Compiler, { ir: { blocks } }: CompiledFunction): boolean {
  for (let id = 0; id < blocks.length; id++) {
    const { instructions } = blocks[id];
    for (let index = 0; index < instructions.length; index++) {
      if (coldGenerators[instructions[index].op] === undefined) return false;
    }
  }
  return true;
}

function setTier(compiler: Compiler, fn: CompiledFunction, tier: Tier): void {
  fn.tier = tier;
  allowRuns(compiler, fn, hasNextTier(compiler, fn) ? withHindsight(fn, runsInTier(compiler, tier)) : -1);
}

function allowRuns(compiler: Compiler, fn: CompiledFunction, runs: number): void {
  fn.allowedRuns += runs + 1;
  compiler.heap.write(fn.info, 'warmth', runs);
}

/** A function that earlier runs promoted stays cold if it ran too seldom to repay that, and else leaves sooner. */
function withHindsight({ template: { pastRuns }, tier }: CompiledFunction, runs: number): number {
  if (pastRuns === undefined || tier !== Tier.Cold) return runs;
  return pastRuns < Tuning.RepayingRuns ? Math.max(runs, pastRuns) : Tuning.ColdRuns;
}

/** Tells each promoted function's template how often it ran, for `withHindsight` in a later run. */
export function reportRuns(compiler: Compiler): void {
  // Otherwise there are tiers in which nothing counts.
  if (!compiler.switches['cold-code'] || !compiler.switches.inlining) return;
  for (const { template, tier, info, allowedRuns } of compiler.functions.all()) {
    if (tier !== Tier.Cold && allowedRuns > 0) template.noteRuns?.(allowedRuns - compiler.heap.read(info, 'warmth'));
  }
}

/** The larger the program, the less each function matters, and the longer it must run to pay for its compilation. */
function runsInTier({ functions, options }: Compiler, tier: Tier): number {
  const steps = functions.calledCount / Tuning.FunctionsPerStep;
  if (tier === Tier.Cold) return Math.min(Tuning.MaxColdRuns, Math.floor(Tuning.ColdRuns * (1 + steps ** 6)));
  return options.hotAfter ?? Math.min(Tuning.MaxWarmRuns, Math.floor(Tuning.WarmRuns * (1 + steps ** 2)));
}

export function hasNextTier(compiler: Compiler, fn: CompiledFunction): boolean {
  return fn.tier === Tier.Cold || (fn.tier === Tier.Warm && !fn.isLibrary && compiler.switches.inlining);
}

/** Deals with a count that has run out, and gives the code offset at which to go on. */
export function reviewTier(compiler: Compiler, { fn, tier, resumeAt, leaveAt }: Promotion): number {
  // The program may have proved larger since the count was set.
  const owed = fn.tier === Tier.Cold ? withHindsight(fn, runsInTier(compiler, tier)) - fn.allowedRuns : 0;
  if (owed > 0) {
    allowRuns(compiler, fn, owed);
    return resumeAt;
  }
  promote(compiler, fn, tier);
  compiler.linker.patchBrokenSegments();
  return leaveAt;
}

/** Moves a unit on from a tier, unless it has moved on already. */
function promote(compiler: Compiler, fn: CompiledFunction, from: Tier): void {
  if (fn.tier !== from) return;
  setTier(compiler, fn, from + 1);
  restart(compiler, fn);
  if (from === Tier.Cold) compiler.assumptions.break(~fn.id);
}

/** The versions after a broken bet were made for facts that no longer come, and would use up the limit. */
export function restartAfter(compiler: Compiler, broken: PatchPoint): void {
  const { root } = broken.resumption.frame;
  if (broken.generation !== root.generation || hasNextTier(compiler, root)) return;
  // The library's code comes precompiled, and most of it is not worth compiling again.
  if (root.isLibrary && root.excusedBreaks++ < Tuning.ExcusedLibraryBreaks) return;
  const cost = root.restarts++ * (root.size + root.inlinedSize);
  if (root.restarts <= Tuning.MinRestarts || cost < Tuning.RestartBudget) restart(compiler, root);
}

function restart(compiler: Compiler, fn: CompiledFunction): void {
  fn.generation++;
  fn.chunk.nextSize = Math.max(fn.chunk.nextSize, fn.tier === Tier.Hot ? 4096 : 1024);
  unlinkEntries(compiler, fn);
}

/** Counts one run. If that promotes the function it goes on at `leaveAt`, or else in the old code. */
export function countRun(compiler: Compiler, fn: CompiledFunction, leaveAt?: number): void {
  if (!hasNextTier(compiler, fn)) return;
  const { asm, code } = compiler;
  asm.aluImm32(Alu.Sub, compiler.registers.fixedField(fn.info, Offset.warmth), 1);
  const resumeAt = code.branch('tierCheck', Condition.Sign, code.outlined.position);
  const exit = { kind: ExitKind.Promotion, fn, tier: fn.tier, resumeAt, leaveAt: leaveAt ?? resumeAt } as const;
  compiler.emitExit(code.outlined, exit);
}

/** A loop that finds the function warm goes on in the new code, since a stub can start anywhere. */
export function countIteration(compiler: Compiler): void {
  const { root } = compiler.frame;
  if (!hasNextTier(compiler, root)) return;
  compiler.asm.aluImm32(Alu.Sub, compiler.registers.fixedField(root.info, Offset.warmth), 1);
  compiler.exitIf('tierCheck', Condition.Sign, leaveTier, true, root.tier);
}

export const leaveTier: Outcome = (compiler, _instruction, _taken, tier) => {
  promote(compiler, compiler.frame.root, tier);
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
