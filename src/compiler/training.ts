/** For the build: the session that compiles the compiler as a guest, and then seals it. */
import { seal, Training } from '../bbv/seal';
import type { Ref } from '../runtime/view';
import type { CompilerCalls } from './calls';
import type { Session } from './session';

export class Trainer {
  private readonly session: Session;
  private readonly training: Training;

  /** The session must have compiled nothing yet, and have no precompiled library. */
  constructor(calls: CompilerCalls) {
    this.session = calls as Session;
    this.training = new Training(this.session.jit.core);
  }

  /** Takes the FunctionInfo of the script, before that runs. */
  prepare(script: Ref): void {
    this.training.lowerAll(script, this.session.library);
  }

  noteFrozenHeap(end: number): void {
    this.training.frozenEnd = end;
  }

  startSecondPass(): void {
    this.training.startAfresh();
  }

  seal(): Uint8Array[] {
    return seal(this.session.jit.core, this.session.library, this.training);
  }
}
