/** Synchronous, buffered writing. Node's own streams take longer to load than most programs take to run. */
import { fstatSync, writeSync } from 'node:fs';
import { Termination } from '../engine/errors';
import { heldOutput, isReadyWithin } from '../engine/internals';

export interface Output {
  write(text: string | Uint8Array): void;
  flush(): void;
  /** Once this is set, a failure is no termination: it is kept in `failure`, and later writes are dropped. */
  keepsFailure?: boolean;
  readonly failure?: NodeJS.ErrnoException;
  /** Set for a run with a time-out, which a reader that stalls must not outlast. */
  deadline?: Deadline;
}

export interface Deadline {
  remainingMs(): number | undefined;
  /** Throws if the time is up. */
  checkDeadline(): void;
}

const POLL_MS = 100;
const MAX_PATIENCE_MS = 2 ** 31 - 1;

/** Waits until a read or a write would not. */
export function awaitReady(descriptor: number, isForWriting: boolean, deadline: Deadline): void {
  while (!isReadyWithin(descriptor, isForWriting, POLL_MS)) deadline.checkDeadline();
}

/** The reader has gone, as `head` does. */
export class OutputClosed extends Termination {}

export class OutputFailed extends Termination {}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

const STANDARD_OUTPUT = 1;
/** A program that prints seldom is followed live. Only a burst of writes is held back. */
const BURST_WRITES = 64;
const BURST_SECONDS = 0.05;
/** A pipe that is ready takes this much without waiting. */
const PIPE_ROOM = 4096;

export class FileOutput implements Output {
  keepsFailure = false;
  failure: NodeJS.ErrnoException | undefined;
  deadline: Deadline | undefined;

  /** With `after`, every write follows all that was written to that output. */
  constructor(
    private readonly descriptor: number,
    private readonly after?: Output,
  ) {}

  write(text: string | Uint8Array): void {
    this.after?.flush();
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    for (let written = 0; written < bytes.length && !this.failure;) {
      const isLimited = this.deadline?.remainingMs() !== undefined;
      if (isLimited) awaitReady(this.descriptor, true, this.deadline!);
      try {
        const size = Math.min(bytes.length - written, isLimited ? PIPE_ROOM : Infinity);
        written += writeSync(this.descriptor, bytes, written, size);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EAGAIN') sleep(1);
        else this.fail(error as Error);
      }
    }
  }

  flush(): void {}

  protected fail(error: Error): void {
    this.failure = error;
    if (!this.keepsFailure) throw terminationAfter(error);
  }
}

export function terminationAfter({ code, message }: NodeJS.ErrnoException): Termination {
  return code === 'EPIPE' ? new OutputClosed() : new OutputFailed(`cannot write output: ${message}`);
}

/** The command's standard output, which holds back bursts in the addon, where no signal can lose them. */
export class StandardOutput extends FileOutput {
  private isHolding = false;
  /** A terminal's writes are never held back. */
  private isDevice: boolean | undefined;
  private burstStart = 0;
  private burstWrites = 0;

  constructor() {
    super(STANDARD_OUTPUT);
  }

  override write(text: string | Uint8Array): void {
    if (typeof text === 'string' && !this.failure && this.isInBurst() && heldOutput().holdOutput(text)) {
      this.isHolding = true;
      return;
    }
    this.flush();
    super.write(text);
  }

  override flush(): void {
    if (!this.isHolding) return;
    this.isHolding = false;
    const { deadline } = this;
    const patience = deadline && Math.min(Math.max(deadline.remainingMs() ?? 0, 0) + POLL_MS, MAX_PATIENCE_MS);
    const errno = -heldOutput().flushOutput(patience ?? -1);
    if (errno === 0) return;
    const [code, description] =
      (require('node:util') as typeof import('node:util')).getSystemErrorMap().get(errno) ?? [];
    if (code === 'ETIMEDOUT') return deadline?.checkDeadline();
    this.fail(Object.assign(new Error(`${code}: ${description}, write`), { errno, code, syscall: 'write' }));
  }

  private isInBurst(): boolean {
    const time = process.uptime();
    if (time - this.burstStart > BURST_SECONDS) {
      this.burstStart = time;
      this.burstWrites = 0;
    }
    return ++this.burstWrites > BURST_WRITES && !(this.isDevice ??= fstatSync(STANDARD_OUTPUT).isCharacterDevice());
  }
}

/** Keeps what is written. */
export class TextOutput implements Output {
  text = '';

  write(text: string | Uint8Array): void {
    this.text += typeof text === 'string' ? text : Buffer.from(text).toString();
  }

  flush(): void {}
}
