/**
 * Throwing code away: a segment whose bet has broken, or all of a function's when it is promoted or restarted. Nothing is
 * unwound. Frames that are in the old code go on there, and the ways into it become stubs again. It dies with the last of them.
 */
import type { Heap } from '../../runtime/view';
import type { Promotion } from '../backend';
import type { Links } from '../backend/x64';
import { returnTypesOf, type BetTable, type PatchPoint, type Subject } from '../bets';
import { ChunkSize, Tier, type CompiledFunction, type FunctionTable, type Tiers } from '../functions';
import type { Signatures } from '../versioning';
import type { RoundHooks } from './hooks';

export class Retirement {
  /** How many segments have been patched. */
  invalidations = 0;

  constructor(
    private readonly bets: BetTable,
    private readonly heap: Heap,
    private readonly functions: Pick<FunctionTable, 'renewCode' | 'adopt'>,
    private readonly tiers: Tiers,
    private readonly signatures: Pick<Signatures, 'clear'>,
    private readonly links: Pick<Links, 'patch' | 'unlinkEntry'>,
    private readonly hooks: RoundHooks,
  ) {}

  /** Not during a round, which may still be writing the segments. */
  patchBroken(): void {
    const { broken } = this.bets;
    const occasion = this.invalidations;
    for (let point = broken.pop(); point !== undefined; point = broken.pop()) {
      this.links.patch(point);
      point.owner?.recording?.lose(point.address);
      point.resumption.frame.noteLoss(point.resumption.instruction, occasion);
      this.invalidations++;
      this.hooks.onPatch?.(point);
    }
  }

  breakBets(subject: Subject): void {
    this.bets.break(subject);
    this.patchBroken();
  }

  /** Deals with a count of runs that has run out, and gives the code offset at which to go on. */
  reviewTier({ fn, tier, leaveAt }: Promotion): number {
    this.promote(fn, tier);
    this.patchBroken();
    return leaveAt;
  }

  /** Moves a function on from a tier, unless it has moved on already. */
  promote(fn: CompiledFunction, from: Tier): void {
    if (fn.tier !== from || !fn.hasNextTier) return;
    this.hooks.onPromotion?.(fn);
    this.tiers.promote(fn);
    this.restart(fn);
    if (from === Tier.Cold) this.bets.break(returnTypesOf(fn));
  }

  /** For when the guest has come to a patch. */
  considerRestart({ resumption, generation }: PatchPoint): void {
    const { root } = resumption.frame;
    if (generation !== root.generation || !this.tiers.deservesRestart(root)) return;
    this.hooks.onRestart?.(root);
    this.restart(root);
  }

  private restart(fn: CompiledFunction): void {
    fn.generation++;
    if (fn.code !== undefined) {
      this.functions.renewCode(fn);
      this.heap.write(fn.info, 'entry', 0);
    }
    this.signatures.clear(fn);
    for (const entry of fn.allEntries) if (entry.isCompiled) this.links.unlinkEntry(entry);
    // Only now, since its entry point has just become the stub that links it.
    if (fn.isPrecompiled && fn.code === undefined) this.functions.adopt(fn);
    const chunkSize = fn.tier === Tier.Hot ? ChunkSize.Hot : ChunkSize.Restarted;
    fn.chunk.nextSize = Math.max(fn.chunk.nextSize, chunkSize);
  }
}
