/** The reasons for which emitted code returns to the host. Each is found by the address after its `call`. */
import type { Condition, Reg } from '../../asm';
import type { PatchPoint } from '../bets/bet-table';
import type { CompiledFunction, Tier } from '../functions/compiled-function';
import type { Resumption } from '../functions/inline-frame';
import type { Entry } from '../versioning/entries';
import type { Signature } from '../versioning/signatures';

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
  condition: Condition | undefined = undefined;
  /** Of a branch: the stub of the jump that follows it, until that is compiled. */
  twin: Stub | undefined = undefined;
  isCompiled = false;
  /** The segment that this stub replaced, if any. */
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
  readonly indexRegister: Reg;
}

export type Exit =
  | Stub
  | { readonly kind: ExitKind.Link; readonly entry: Entry }
  | Promotion
  | SwitchTable
  | { readonly kind: ExitKind.Service; readonly name: string; readonly argumentCount: number }
  | { readonly kind: ExitKind.WrongFact; readonly description: string }
  | {
      readonly kind:
        ExitKind.FirstCall | ExitKind.Throw | ExitKind.StackOverflow | ExitKind.NotCallable | ExitKind.Done;
    };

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
