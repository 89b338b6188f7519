/** Where the console writes. These are bare writers until a program asks for `process.stdout` or `process.stderr`. */
import type { OutputDescriptor } from '../protocol/process-protocol';

export interface Sink {
  readonly isTTY?: boolean;
  write(text: string): unknown;
  hasColors?(): boolean;
}

function bareSink(descriptor: OutputDescriptor): Sink {
  const terminal = engine.ask('terminal', descriptor);
  return {
    isTTY: terminal !== undefined,
    write: (text) => engine.ask('write', descriptor, text),
    hasColors: () => terminal !== undefined && terminal.colorDepth > 2,
  };
}

export const standardOutputs = { stdout: bareSink(1), stderr: bareSink(2) };
