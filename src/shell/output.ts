/** Synchronous, buffered writing. Node's own streams take longer to load than most programs take to run. */
import { fstatSync, writeSync } from 'node:fs';
import { Termination } from '../engine/errors';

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

const BUFFER_LENGTH = 1 << 14;
/** A program that prints seldom is followed live. Only a burst of writes is held back. */
const BURST_WRITES = 64;
const BURST_SECONDS = 0.05;

export class FileOutput implements Output {
  private pending = '';
  private closed = false;
  /** A terminal's writes are never held back. */
  private isDevice: boolean | undefined;
  private burstStart = 0;
  private burstWrites = 0;

  /** With `after`, every write is immediate, and follows all that was written to that output. */
  constructor(
    private readonly descriptor: number,
    private readonly after?: Output,
  ) {}

  write(text: string | Uint8Array): void {
    this.after?.flush();
    if (typeof text !== 'string') {
      this.flush();
      return this.writeBytes(text);
    }
    this.pending += text;
    if (this.after !== undefined || this.pending.length >= BUFFER_LENGTH || !this.isInBurst()) this.flush();
  }

  flush(): void {
    if (this.pending === '') return;
    const bytes = Buffer.from(this.pending);
    this.pending = '';
    this.writeBytes(bytes);
  }

  private isInBurst(): boolean {
    const time = process.uptime();
    if (time - this.burstStart > BURST_SECONDS) {
      this.burstStart = time;
      this.burstWrites = 0;
    }
    return ++this.burstWrites > BURST_WRITES && !(this.isDevice ??= fstatSync(this.descriptor).isCharacterDevice());
  }

  private writeBytes(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length && !this.closed;) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code === 'EAGAIN') {
          sleep(1);
          continue;
        }
        this.closed = true;
        throw code === 'EPIPE' ? new OutputClosed() : new OutputFailed(`cannot write output: ${message}`);
      }
    }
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
