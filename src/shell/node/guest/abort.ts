/** What the functions that take a `signal` share. Any object that acts like an AbortSignal will do, as in Node. */
import { wrongType } from './errors';

export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: 'abort', listener: () => void, options?: { once: boolean }): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export class AbortError extends Error {
  readonly code = 'ABORT_ERR';
  override readonly name = 'AbortError';

  constructor(cause: unknown) {
    super('The operation was aborted', { cause });
  }
}

export function requireSignal(name: string, value: unknown): asserts value is Signal | undefined {
  const isSignal = typeof value === 'object' && value !== null && 'aborted' in value;
  if (value !== undefined && !isSignal) throw wrongType(name, 'an instance of AbortSignal', value);
}
