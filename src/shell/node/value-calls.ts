/** Leaf services for `assert`, `Buffer`, `util` and `console`. */
import type { ValueCalls } from './protocol';

/** Any other value turns colours off. */
const FORCING_VALUES = ['', '1', '2', '3', 'true'];

export function forcedColours(): boolean | undefined {
  const setting = process.env.FORCE_COLOR;
  return setting === undefined ? undefined : FORCING_VALUES.includes(setting);
}

export const valueCalls: ValueCalls = {
  compareBytes: (a, b) => Buffer.compare(a, b),
  findBytes: (bytes, pattern, start, forwards) =>
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)[forwards ? 'indexOf' : 'lastIndexOf'](pattern, start),
  systemErrors: () => [...(require('node:util') as typeof import('node:util')).getSystemErrorMap()],
  forcedColours,
};
