/**
 * A round starts where the guest stopped, compiles straight on for as long as the way is known or can be guessed from
 * the guest's live values, and leaves a stub at every turn that it does not take.
 */
import { Parameter } from '../../ir/ir';
import type { Stub } from '../backend';
import type { X64Backend } from '../backend/x64';
import { compileColdEntry, isColdOutcome, resumeColdly, type ColdParts } from '../cold';
import { Context, type FrozenContexts } from '../context';
import {
  Tier,
  UNKNOWN_COUNT,
  type ColdOutcome,
  type CompiledFunction,
  type Entry,
  type OpOutcome,
  type Outcome,
  type Resumption,
} from '../functions';
import { enterFunction, enterRunningLoop, learn, walk, type AllParts } from '../ops';
import type { SecondPass } from '../optimiser';
import type { RoundHooks } from './hooks';
import type { Retirement } from './retirement';

export class Rounds {
  stubHits = 0;
  private readonly recordingParts: AllParts;

  constructor(
    private readonly parts: AllParts,
    private readonly coldParts: ColdParts,
    private readonly x64: Pick<X64Backend, 'guest' | 'links' | 'ints' | 'table'>,
    private readonly contexts: FrozenContexts,
    private readonly retirement: Retirement,
    private readonly secondPass: SecondPass,
    private readonly hooks: RoundHooks,
  ) {
    this.recordingParts = { ...parts, backend: secondPass.backend };
  }

  /** Compiles an entry point that the guest has just called, and links the call that ends at `callEnd` to it. */
  compileEntry(entry: Entry, callEnd: number | undefined): void {
    const { fn, inputs } = entry;
    const { ir } = this.parts.functions.lower(fn);
    const frame = fn.rootFrame(ir.readsArguments && inputs ? inputs.length - Parameter.First : UNKNOWN_COUNT);
    this.stubHits++;
    this.x64.links.openEntry(entry, callEnd);
    this.parts.cursor.begin({ frame, block: ir.blocks[0], index: 0 }, new Context(), undefined, false);
    this.hooks.onRound?.(undefined);
    if (fn.tier === Tier.Cold) {
      compileColdEntry(this.coldParts);
    } else {
      const parts = this.secondPass.beginEntry(entry) ? this.recordingParts : this.parts;
      enterFunction(parts, inputs);
      walk(parts);
    }
    this.end();
  }

  /** Compiles what a stub stands for, and returns where the guest should go on. */
  compileStub(stub: Stub, isHit: boolean): number {
    if (isHit) this.stubHits++;
    stub.isCompiled = true;
    if (stub.replaces !== undefined) this.retirement.considerRestart(stub.replaces);
    return this.resume(stub.resumption, stub, isHit);
  }

  /** Returns the address of the code. */
  resume(from: Resumption, stub: Stub | undefined, isAtStop: boolean): number {
    const { guest, links } = this.x64;
    const { root } = from.frame;
    const context = this.contexts.thaw(from.context);
    if (isAtStop) guest.observe(context);
    if (from.outcome.kind === 'leaveTier') this.retirement.promote(root, from.outcome.tier);
    links.open(root, stub);
    this.parts.cursor.begin(from, context, from.trail, isAtStop);
    const resumption = this.isInOlderCode(root, stub) ? this.adopt(from) : from;
    this.hooks.onRound?.(from.context);
    links.connect(resumption);
    const { outcome } = resumption;
    if (isColdOutcome(outcome)) resumeColdly(this.coldParts, outcome);
    else if (this.secondPass.beginRound(resumption, links.destination, stub)) this.goOn(this.recordingParts, outcome);
    else this.goOn(this.parts, outcome);
    this.end();
    return links.destination;
  }

  private isInOlderCode({ code, generation }: CompiledFunction, stub: Stub | undefined): boolean {
    if (code === undefined || generation === 0) return false;
    return stub === undefined || this.x64.table.ownerCellAt(stub.address) !== code.keeper.cell;
  }

  /** The same resumption, made the present code's own, so that the older code can be freed before it. */
  private adopt({ outcome }: Resumption): Resumption {
    const { cursor, objects, cells } = this.parts;
    objects.keepAllOf(cursor.context);
    for (let { frame } = cursor; frame.parent !== undefined; frame = frame.parent) cells.keep(frame.fn.info);
    if (outcome.kind === 'returned' && outcome.callee !== undefined)
      cells.keep(this.parts.functions.ofId(outcome.callee).info);
    return cursor.here(outcome);
  }

  private goOn(parts: AllParts, outcome: Exclude<Outcome, ColdOutcome>): void {
    if (outcome.kind === 'undo') {
      this.x64.ints.undo(outcome);
      return this.goOn(parts, outcome.then as OpOutcome);
    }
    if (outcome.kind === 'leaveTier') enterRunningLoop(parts);
    else learn(parts, outcome);
    walk(parts);
  }

  private end(): void {
    this.parts.backend.values.dropTemporaries();
    this.secondPass.endRound();
    this.x64.links.close();
    this.hooks.onRoundEnd?.();
    this.retirement.patchBroken();
  }
}
