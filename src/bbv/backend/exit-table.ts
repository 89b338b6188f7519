/** The reasons for which emitted code returns to the host. Each is found by the address after its `call`. */
import type { FrameMap } from '../../runtime/view';
import type { PatchPoint } from '../bets';
import type { CompiledFunction, Entry, Resumption, Signature, Tier } from '../functions';

export const enum ExitKind {
  Stub,
  /** A call of an entry point that has no code, or old code. */
  Link,
  /** A call of an unknown function that has no entry point for it. */
  FirstCall,
  /** A function has used up the runs that its tier allowed it. */
  Promotion,
  /** An entry of a jump table that has no code. */
  Case,
  Service,
  Throw,
  StackOverflow,
  /** Cold code called what is no function. */
  NotCallable,
  /** The function that the host called has returned. */
  Done,
  /** With `verify`: a value is not what its context says. */
  WrongFact,
}

export class Stub {
  readonly kind = ExitKind.Stub;
  /** The end of the jump or branch that leads here. */
  jumpEnd = 0;
  /** The branch's condition, or undefined for a jump. */
  condition: number | undefined = undefined;
  /** Of a branch: the stub of the jump that follows it, until that is compiled. */
  twin: Stub | undefined = undefined;
  isCompiled = false;
  /** The patch point that was overwritten with a jump here, if any. */
  replaces: PatchPoint | undefined = undefined;

  constructor(
    readonly resumption: Resumption,
    readonly address: number,
  ) {}
}

export interface Promotion {
  readonly kind: ExitKind.Promotion;
  readonly fn: CompiledFunction;
  readonly tier: Tier;
  /** Where to go on if the function stays in its tier, and if it does not. */
  readonly resumeAt: number;
  readonly leaveAt: number;
}

export interface SwitchTable {
  readonly kind: ExitKind.Case;
  readonly resumption: Resumption;
  /** Of this exit, and of the table. */
  readonly address: number;
  readonly start: number;
  readonly indexRegister: number;
}

type RequestForEntry = { readonly kind: ExitKind.Link; readonly entry: Entry } | { readonly kind: ExitKind.FirstCall };
export type RequestForCode = Stub | SwitchTable | Promotion | RequestForEntry;

export type Exit =
  | RequestForCode
  | { readonly kind: ExitKind.Service; readonly name: string; readonly argumentCount: number }
  | { readonly kind: ExitKind.WrongFact; readonly description: string }
  | { readonly kind: ExitKind.Throw | ExitKind.StackOverflow | ExitKind.NotCallable | ExitKind.Done };

/** What is known at a return address: enough to unwind through it and to name its frames. */
export class CallRecord {
  /** The code that goes from here to the exception handler, once one has been needed. */
  landing = 0;

  constructor(
    readonly resumption: Resumption,
    /** The entry point that a direct call goes to, or the signature of a call through a table. */
    readonly target: Entry | Signature | undefined,
  ) {}
}

/** The records of the precompiled library, which are decoded as they are met. */
export interface SavedRecords {
  exitAt(offset: number): Exit | undefined;
  callAt(offset: number): CallRecord | undefined;
  frameMapAt(offset: number): FrameMap | undefined;
}

function remember<T>(table: Map<number, T>, key: number, found: T | undefined): T | undefined {
  if (found !== undefined) table.set(key, found);
  return found;
}

/** Each by the code offset after its call. */
export class ExitTable {
  readonly exits = new Map<number, Exit>();
  readonly calls = new Map<number, CallRecord>();
  /** Of the calls that keep no context: those of the allocator and of C. */
  readonly frameMaps = new Map<number, FrameMap>();
  saved: SavedRecords | undefined = undefined;

  exitAt(offset: number): Exit | undefined {
    return this.exits.get(offset) ?? remember(this.exits, offset, this.saved?.exitAt(offset));
  }

  callAt(offset: number): CallRecord | undefined {
    return this.calls.get(offset) ?? remember(this.calls, offset, this.saved?.callAt(offset));
  }

  frameMapAt(offset: number): FrameMap | undefined {
    return this.frameMaps.get(offset) ?? this.saved?.frameMapAt(offset);
  }
}
