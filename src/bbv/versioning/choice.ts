/**
 * Basic block versioning. Where paths meet, the compiler jumps to the version made for its context, or makes one.
 * Past the limit it takes the closest version that fits, or else makes a more general one.
 */
import { NO_REF } from '../../runtime/tags';
import { verifyContext } from '../backend/x64/verify';
import type { Compiler } from '../compiler';
import { Context } from '../context/context';
import { compareContexts, genericFacts, Loss, versionedTypes } from '../context/facts';
import { NOWHERE, Value } from '../context/value';
import { Tier } from '../functions/compiled-function';
import type { MergePoint, Outcome, Version } from '../functions/inline-frame';
import { countIteration, hasNextTier } from '../functions/tiers';
import { describeContext } from '../observe/listing';
import { hasVirtuals, materialiseAll } from '../ops/virtuals';
import { Tuning } from '../tables/switches';
import { findInvariants, hasLoadToHoist, keepLoads } from './load-facts';
import { choosePlaces, moveInto, parameterNames, sharedFacts } from './shared-facts';

/** How often an inlined library block is simply compiled again before its paths are made to meet. */
const FREE_LIBRARY_PASSES = 48;
const LOOP_ALIGNMENT = 32;

export const proceed: Outcome = () => undefined;

interface Candidate {
  readonly version: Version;
  readonly context: Context;
  readonly loss: number;
}

/** Called at the start of every block. `hasForked` says that other paths may come here from the same predecessor. */
export function enterBlock(compiler: Compiler, hasForked = false): void {
  const { frame, block } = compiler;
  if (!block.isJoin && frame.isInlinedLibrary) return;
  const point = frame.pointAt(block.instructions[0]);
  const limit = compiler.options.maxVersions;
  if (frame.isInlinedLibrary) {
    if (!block.isLoopHeader && point.count < FREE_LIBRARY_PASSES) point.count++;
    else merge(compiler, point, block.isLoopHeader ? limit : FREE_LIBRARY_PASSES + limit);
    return;
  }
  if (point.count === 0 && compiler.options.counting) frame.root.blocks.push(point);
  if (staysApart(compiler, point, limit) || (!block.isJoin && passesFreely(point, limit, hasForked)))
    compiler.log?.startVersion(point);
  else merge(compiler, point, limit);
}

/** Called within a block, after an instruction whose code may have had several paths. */
export function rejoin(compiler: Compiler, hasForked: boolean): void {
  const { frame, block, index } = compiler;
  if (frame.isInlinedLibrary) return;
  const point = frame.pointAt(block.instructions[index]);
  const limit = 2 * compiler.options.maxVersions;
  if (!staysApart(compiler, point, limit) && !passesFreely(point, limit, hasForked)) merge(compiler, point, limit);
}

/** Paths can meet only once their virtual cells are allocated, so a few of them go on apart. */
function staysApart(compiler: Compiler, point: MergePoint, limit: number): boolean {
  const isLoop = compiler.block.isLoopHeader && compiler.index === 0;
  if (isLoop || point.count >= limit / 2 || point.count >= Tuning.MaxPathsApart || !hasVirtuals(compiler)) return false;
  point.count++;
  return true;
}

/** A place with one way in needs no version that others could jump to, unless it is where facts are erased. */
function passesFreely(point: MergePoint, limit: number, hasForked: boolean): boolean {
  const isFree = point.count < limit / 2 && (point.count === 0 || !hasForked);
  if (isFree) point.count++;
  return isFree;
}

/** How many of a block's versions are kept for what several contexts share. */
function sharedVersionCount(compiler: Compiler, limit: number): number {
  if (limit <= 2 || limit === Infinity) return 0;
  return compiler.switches['gradual-fallback'] ? Math.ceil(limit / 4) : 1;
}

function merge(compiler: Compiler, point: MergePoint, limit: number): void {
  compiler.registers.endInstruction();
  materialiseAll(compiler, compiler.context.names);
  compiler.analysis?.narrowContext();
  const all: Candidate[] = [];
  let fitting: Candidate | undefined;
  let alike: Candidate | undefined;
  // Later versions are tried first, since a loop's settled version follows its first.
  for (let index = point.versions.length - 1; index >= 0 && fitting?.loss !== 0; index--) {
    const version = point.versions[index];
    const context = compiler.contexts.thaw(version.context);
    const { loss, differsInDetail } = compareContexts(compiler, compiler.context, context);
    const candidate = { version, context, loss };
    all.push(candidate);
    if (loss === 0 && differsInDetail) alike ??= candidate;
    else if (loss < Loss.Incompatible && !differsInDetail && loss < (fitting?.loss ?? Infinity)) fitting = candidate;
  }
  const exactLimit = limit - sharedVersionCount(compiler, limit);
  if (limit > 0 && point.count >= exactLimit && fitting?.loss !== 0) compiler.log?.noteLimit(point);
  if (fitting !== undefined) {
    // Shapes are cheap to test again, so they may not use up the versions that types need.
    const isCloseEnough = fitting.loss === 0 || (fitting.loss < Loss.Types && point.count >= exactLimit / 2);
    if (isCloseEnough && point.count < exactLimit && wantsSecondVersion(compiler, fitting)) {
      addVersion(compiler, point, [fitting.context], []).isSettled = true;
      return;
    }
    const canKeepTypes =
      point.count < limit && fitting.loss >= Loss.Types && findSameTypes(compiler, all) !== undefined;
    if (isCloseEnough || (point.count >= exactLimit && !canKeepTypes)) {
      jumpTo(compiler, fitting);
      return;
    }
  }
  if (point.count < exactLimit) {
    if (point.count >= exactLimit / 2) forgetDisputedShapes(compiler.context, all);
    const others = alike === undefined ? [] : [alike.context];
    const keepsLoads = point.count < exactLimit / 2 || compiler.frame.root.tier === Tier.Hot;
    addVersion(compiler, point, others, keepsLoads ? others : undefined);
  } else if (point.count < limit) {
    compiler.apply('gradual-fallback');
    const nearest = findSameTypes(compiler, all) ?? all.sort((a, b) => a.loss - b.loss)[0];
    const closest = nearest === undefined ? [] : [nearest.context];
    addVersion(compiler, point, point.count === limit - 1 ? [...closest, typesAlone(compiler.context)] : closest);
  } else {
    addVersion(compiler, point, undefined);
  }
}

/** Sharing with such a version gives up only shapes and details, which are cheaper to lose than types. */
function findSameTypes(compiler: Compiler, candidates: readonly Candidate[]): Candidate | undefined {
  if (!compiler.switches['gradual-fallback']) return undefined;
  const { names } = compiler.context;
  const isSame = (wanted: Value | undefined, name: number): boolean =>
    wanted === undefined || wanted.types === versionedTypes(compiler, (names[name] as Value).types);
  return candidates.find(({ context }) => context.names.every(isSame));
}

/** The last version before the generic one should fit whatever has the same types. */
function typesAlone({ names }: Context): Context {
  const context = new Context();
  names.forEach((value, name) =>
    context.bind(name, value && (value.isLiteral ? genericFacts(value) : new Value(value.types))),
  );
  return context;
}

/** A value that comes here in several shapes would otherwise multiply the versions of everything after. */
function forgetDisputedShapes({ names }: Context, candidates: readonly Candidate[]): void {
  names.forEach((value, name) => {
    if (value === undefined || value.shape === NO_REF) return;
    const disputes = ({ context }: Candidate): boolean =>
      ![NO_REF, value.shape].includes((context.names[name] as Value).shape);
    if (candidates.some(disputes)) value.shape = NO_REF;
  });
}

function closesLoop({ isBackEdge, index }: Compiler): boolean {
  return isBackEdge && index === 0;
}

/** Whether a loop's first back edge has tests to hoist, or would have to move values that could stay where they are. */
function wantsSecondVersion(compiler: Compiler, { version, context }: Candidate): boolean {
  if (version.isSettled || !closesLoop(compiler)) return false;
  version.isSettled = true;
  if (hasNextTier(compiler, compiler.frame.root)) return false;
  if (
    compiler.switches['load-versions'] &&
    hasLoadToHoist(compiler, context, findInvariants(compiler, parameterNames(compiler)))
  )
    return true;
  const movesMemory = context.names.some((wanted) => {
    if (wanted === undefined || wanted.constant !== undefined) return false;
    const value = wanted.partner as Value;
    if (value.constant !== undefined) return false;
    return (
      (wanted.register === NOWHERE) !== (value.register === NOWHERE) ||
      (wanted.slot !== NOWHERE && wanted.slot !== value.slot)
    );
  });
  return movesMemory && compiler.apply('register-versions');
}

function jumpTo(compiler: Compiler, { version, context }: Candidate): void {
  moveInto(compiler, context);
  compiler.log?.noteJump(version.context);
  compiler.linker.finishWithJump(version.address);
}

/**
 * Starts a version for what the current context shares with the others, or with none given, a generic one. It keeps the
 * facts of loads only if `loadsSharedWith` is given.
 */
function addVersion(
  compiler: Compiler,
  point: MergePoint,
  others: readonly Context[] | undefined,
  loadsSharedWith?: readonly Context[],
): Version {
  const isParameter = parameterNames(compiler);
  const target = sharedFacts(compiler, others, isParameter);
  choosePlaces(compiler, target, isParameter);
  if (loadsSharedWith !== undefined && compiler.switches['load-versions']) {
    keepLoads(compiler, target, loadsSharedWith, closesLoop(compiler) ? findInvariants(compiler, isParameter) : []);
  }
  moveInto(compiler, target);
  compiler.context = compiler.registers.context = target;
  if (compiler.block.isLoopHeader && compiler.index === 0 && compiler.frame.root.tier === Tier.Hot)
    compiler.code.align(LOOP_ALIGNMENT);
  const resumption = compiler.here(startVersion);
  const version = { context: resumption.context, address: compiler.startSegment(resumption), isSettled: false };
  const isUsersLoop = compiler.block.isLoopHeader && compiler.index === 0 && !compiler.frame.fn.isLibrary;
  if (isUsersLoop) compiler.safePoints.add(version.address);
  point.versions = [...point.versions, version];
  point.count++;
  compiler.log?.startVersion(point, version.context);
  if (compiler.listing.wantsNotes) {
    const { frame, block } = compiler;
    const owner = frame.parent === undefined ? '' : ` of ${frame.fn.template.name}`;
    compiler.listing.note(`block ${block.id}${owner}, version ${point.count}: ${describeContext(target)}`);
  }
  startVersion(compiler, resumption.instruction, true, 0);
  return version;
}

export const startVersion: Outcome = (compiler) => {
  if (compiler.options.verify) verifyContext(compiler);
  if (compiler.index === 0 && compiler.block.isLoopHeader) countIteration(compiler);
};
