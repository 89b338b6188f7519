/** Leaf services for `assert`, `util` and `console`. */
import type { ValueCalls } from './protocol';

/** Any other value turns colours off. */
const FORCING_VALUES = ['', '1', '2', '3', 'true'];

export function forcedColours(): boolean | undefined {
  const setting = process.env.FORCE_COLOR;
  return setting === undefined ? undefined : FORCING_VALUES.includes(setting);
}

export const valueCalls: ValueCalls = {
  equalBytes: (a, b) => Buffer.compare(a, b) === 0,
  systemErrors: () => [...(require('node:util') as typeof import('node:util')).getSystemErrorMap()],
  forcedColours,
};
