/** Serves the exits that ask for code, and sets the guest to go on in it. */
import type { Heap, Ref } from '../../runtime/view';
import { ExitKind, type RequestForCode } from '../backend';
import type { X64Backend } from '../backend/x64';
import { Entry, Tier, type CompiledFunction, type FunctionTable } from '../functions';
import type { EntryChooser, Signatures } from '../versioning';
import type { Retirement } from './retirement';
import type { Rounds } from './rounds';

export class Linker {
  constructor(
    private readonly x64: Pick<X64Backend, 'guest' | 'table' | 'links' | 'exits' | 'routines'>,
    private readonly heap: Heap,
    private readonly functions: FunctionTable,
    private readonly entries: EntryChooser,
    private readonly signatures: Signatures,
    private readonly rounds: Rounds,
    private readonly retirement: Retirement,
  ) {}

  serve(exit: RequestForCode, offset: number): void {
    this.x64.guest.resumeAt(this.codeFor(exit, offset));
  }

  private codeFor(exit: RequestForCode, offset: number): number {
    const { guest, table, exits } = this.x64;
    switch (exit.kind) {
      case ExitKind.Stub:
        table.dropExit(offset);
        return this.rounds.compileStub(exit, true);
      case ExitKind.Case:
        return this.rounds.compileStub(exits.stubForCase(exit, guest.payload(exit.indexRegister)), true);
      case ExitKind.Link:
        return this.link(exit.entry);
      case ExitKind.FirstCall:
        return this.linkUnknown(this.functions.ofInfo(this.heap.read(guest.callee, 'info') as Ref));
      case ExitKind.Errand:
        return exit.run();
      case ExitKind.Promotion:
        return this.retirement.reviewTier(exit);
    }
  }

  /** The generic call of an adapter returns to a call through a table, so the return address alone cannot tell. */
  private linkUnknown(fn: CompiledFunction): number {
    const { signatures } = this;
    const { guest, table, routines } = this.x64;
    const target = table.targetAt(guest.callEnd);
    if (target === undefined || target instanceof Entry || signatures.isFilled(fn, target))
      return this.link(this.entries.generic(fn));
    const isCold = this.functions.lower(fn).tier === Tier.Cold;
    const address = isCold ? routines.adapterFor(target) : this.link(signatures.entryFor(fn, target));
    signatures.fill(fn, target, address);
    return address;
  }

  private link(entry: Entry): number {
    const { guest, table, links } = this.x64;
    const callEnd = table.targetAt(guest.callEnd) === entry ? guest.callEnd : undefined;
    if (!entry.isCompiled) this.rounds.compileEntry(entry, callEnd);
    else if (callEnd !== undefined) links.linkCall(callEnd, entry);
    if (entry.inputs === undefined) this.heap.write(entry.fn.info, 'entry', entry.address);
    return entry.address;
  }
}
