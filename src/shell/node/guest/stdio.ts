/** `process.stdout`, `process.stderr` and the `tty` module. */
import type { OutputDescriptor, Terminal } from '../protocol/process-protocol';
import { wrongType } from './errors';
import { ticks } from './event-loop';
import { EventEmitter } from './events';
import { standardOutputs } from './outputs';
import { isUint8Array } from './types';

class WriteStream extends EventEmitter {
  readonly writable = true;

  constructor(readonly fd: OutputDescriptor) {
    super();
  }

  write(data: unknown, ...encodingAndCallback: unknown[]): boolean {
    if (typeof data !== 'string' && !isUint8Array(data)) {
      throw wrongType('chunk', 'of type string or an instance of Buffer, TypedArray, or DataView', data);
    }
    const [encoding] = encodingAndCallback;
    const isEncoded = typeof data === 'string' && typeof encoding === 'string';
    engine.ask('write', this.fd, isEncoded ? engine.ask('encodeText', data, encoding) : data);
    const callback = encodingAndCallback.at(-1);
    if (typeof callback === 'function') ticks.push(() => callback(null));
    return true;
  }

  end(data?: unknown, ...encodingAndCallback: unknown[]): this {
    if (typeof data === 'function') this.write('', data);
    else this.write(data ?? '', ...encodingAndCallback);
    return this;
  }
}

function terminalMembers({ columns, rows, colorDepth }: Terminal) {
  return {
    isTTY: true,
    columns,
    rows,
    getColorDepth: () => colorDepth,
    hasColors: (count = 16) => count <= 2 ** colorDepth,
  };
}

/** The console writes through it from now on, so that a program can capture the output by replacing `write`. */
export function createStandardOutput(name: 'stdout' | 'stderr', descriptor: OutputDescriptor): WriteStream {
  const terminal = engine.ask('terminal', descriptor);
  const stream = Object.assign(new WriteStream(descriptor), terminal && terminalMembers(terminal));
  standardOutputs[name] = stream;
  engine.divertConsole();
  return stream;
}

export function createStandardInput(): object {
  const { ReadStream } = require<typeof import('./read-stream')>('./read-stream');
  return Object.assign(new ReadStream(0), tty.isatty(0) && { isTTY: true });
}

export const tty = {
  isatty: (descriptor: number) => Number.isInteger(descriptor) && engine.ask('terminal', descriptor) !== undefined,
  WriteStream,
};
