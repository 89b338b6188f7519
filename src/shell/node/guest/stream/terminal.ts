/** The classes of https://nodejs.org/api/tty.html */
import { codedError, requireInteger, unsupported } from '../errors';
import type { EventName } from '../events';
import { process } from '../process';
import { clearLine, clearScreenDown, cursorTo, moveCursor } from '../readline/cursor';
import { openStandardInput, StandardOutput } from '../stdio';
import { isObject } from '../types';
import { Socket } from './relay';

const LEAST_COLOURS = 16;

function sizeOf(descriptor: number): { columns: number; rows: number } {
  const terminal = engine.ask('terminal', descriptor);
  if (terminal === undefined)
    throw codedError(
      Error,
      'ERR_TTY_INIT_FAILED',
      'TTY initialization failed: uv_tty_init returned EINVAL (invalid argument)',
    );
  return { columns: terminal.columns, rows: terminal.rows };
}

function getColorDepth(environment: unknown = (process as unknown as Members).env): number {
  return engine.ask('colourDepth', { ...(environment as Members) });
}

function hasColors(count: unknown = LEAST_COLOURS, environment?: unknown): boolean {
  if (isObject(count)) return hasColors(undefined, count);
  requireInteger('count', count, 2, Number.MAX_SAFE_INTEGER);
  return count <= 2 ** getColorDepth(environment);
}

export class WriteStream extends StandardOutput {
  declare readonly isTTY: true;
  declare columns: number;
  declare rows: number;

  constructor(descriptor: number) {
    super(descriptor);
    Object.assign(this, sizeOf(descriptor));
    const watchSize = (event: EventName) => {
      if (event !== 'resize') return;
      this.off('newListener', watchSize);
      process.on('SIGWINCH', () => Object.assign(this, sizeOf(descriptor)).emit('resize'));
    };
    this.on('newListener', watchSize);
  }

  getWindowSize(): [columns: number, rows: number] {
    return [this.columns, this.rows];
  }
}

Object.assign(WriteStream.prototype, { isTTY: true, getColorDepth, hasColors });
for (const move of [clearLine, clearScreenDown, cursorTo, moveCursor]) {
  (WriteStream.prototype as unknown as Members)[move.name] = function (this: WriteStream, ...values: unknown[]) {
    return Reflect.apply(move, undefined, [this, ...values]);
  };
}

export class ReadStream extends Socket {
  readonly isTTY = true;
  isRaw = false;

  constructor(descriptor: number) {
    if (descriptor !== 0) throw unsupported('A tty.ReadStream of anything but standard input');
    super({ writable: false, readableHighWaterMark: 0 }, openStandardInput);
  }

  setRawMode(isRaw: unknown): this {
    this.isRaw = Boolean(isRaw);
    if (!this.destroyed) engine.ask('setRawMode', Socket.relayOf(this).channel.number, this.isRaw);
    return this;
  }
}
