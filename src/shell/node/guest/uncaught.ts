/** How the report of an uncaught exception shows what was thrown. */
import { inspect } from './inspect';

const DEPTH = 5;

export function showUncaught(thrown: unknown): string {
  const text = typeof thrown === 'string' ? thrown : inspect(thrown, { customInspect: false, depth: DEPTH });
  return engine.brandOf(thrown) === 'Error' || thrown instanceof Error ? text : `Uncaught: ${text}`;
}
