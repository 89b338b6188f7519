/** Synchronous, buffered writing. Node's own streams take longer to load than most programs take to run. */
import { fstatSync, writeSync } from 'node:fs';
import { Termination } from '../engine/errors';
import { heldOutput } from '../engine/internals';

export interface Output {
  write(text: string | Uint8Array): void;
  flush(): void;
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

export class FileOutput implements Output {
  private closed = false;

  /** With `after`, every write follows all that was written to that output. */
  constructor(
    private readonly descriptor: number,
    private readonly after?: Output,
  ) {}

  write(text: string | Uint8Array): void {
    this.after?.flush();
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    for (let written = 0; written < bytes.length && !this.closed;) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code === 'EAGAIN') sleep(1);
        else this.fail(code, message);
      }
    }
  }

  flush(): void {}

  protected get isClosed(): boolean {
    return this.closed;
  }

  protected fail(code: string | undefined, message: string): never {
    this.closed = true;
    throw code === 'EPIPE' ? new OutputClosed() : new OutputFailed(`cannot write output: ${message}`);
  }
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
    if (typeof text === 'string' && !this.isClosed && this.isInBurst() && heldOutput().holdOutput(text)) {
      this.isHolding = true;
      return;
    }
    this.flush();
    super.write(text);
  }

  override flush(): void {
    if (!this.isHolding) return;
    this.isHolding = false;
    const errno = heldOutput().flushOutput();
    if (errno === 0) return;
    const [code, description] =
      (require('node:util') as typeof import('node:util')).getSystemErrorMap().get(-errno) ?? [];
    this.fail(code, `${code}: ${description}, write`);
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
