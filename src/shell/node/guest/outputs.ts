/** Where the console writes. These are bare writers until a program asks for `process.stdout` or `process.stderr`. */
import type { OutputDescriptor } from '../protocol/process-protocol';

export interface Sink {
  readonly isTTY?: boolean;
  write(text: string): unknown;
  hasColors?(): boolean;
}

/** One of the program's own. */
export interface Stream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
  getColorDepth?(): number;
}

export function sinkOfStream(stream: Stream): Sink {
  return {
    isTTY: stream.isTTY,
    write: (text) => stream.write(text),
    hasColors: () => Boolean(stream.isTTY) && (stream.getColorDepth?.() ?? Infinity) > 2,
  };
}

/** From now on the console writes through the stream, which reports the failure. */
export function noteFailure(descriptor: OutputDescriptor): void {
  require<typeof import('./process')>('./process').standardStream(descriptor);
}

function bareSink(descriptor: OutputDescriptor): Sink {
  const terminal = engine.ask('terminal', descriptor);
  return {
    isTTY: terminal !== undefined,
    write: (text) => engine.ask('write', descriptor, text) && noteFailure(descriptor),
    hasColors: () => terminal !== undefined && terminal.colorDepth > 2,
  };
}

export const standardOutputs = { stdout: bareSink(1), stderr: bareSink(2) };

const forcedColours = engine.ask('forcedColours');

/** Whether what is written to it should be in colour. */
export function takesColours(sink: Sink): boolean {
  return forcedColours ?? sink.hasColors?.() ?? false;
}
