/**
 * Lays plain data out in cells, from which the guest builds it after the call. The copier would have to enter the guest
 * twice for each object. src/library/host/unpacking.ts is the other half.
 */
import type { HostValue } from '../../runtime';

/** Enough for any result of Node's that is a tree, and so a bound on one that is not. */
const MAX_DEPTH = 4;

export const NOT_PLAIN = Symbol('not plain');

/**
 * An array becomes `true` and its elements, and an object `false` and then its keys and values in turn.
 * A date becomes its time alone.
 */
export function packed(value: unknown, depth = 0): HostValue | typeof NOT_PLAIN {
  if (typeof value === 'function' || typeof value === 'symbol') return NOT_PLAIN;
  if (typeof value !== 'object' || value === null) return value as HostValue;
  // A view must point into its cell.
  if (value instanceof Uint8Array) return value.length > 0 ? value : NOT_PLAIN;
  if (value instanceof Date) return [value.getTime()];
  const isArray = Array.isArray(value);
  if (depth === MAX_DEPTH || !(isArray || Object.getPrototypeOf(value) === Object.prototype)) return NOT_PLAIN;
  const parts: HostValue[] = [isArray];
  for (const key of isArray ? value.keys() : Object.keys(value)) {
    const part = packed((value as Record<string, unknown>)[key], depth + 1);
    if (part === NOT_PLAIN) return NOT_PLAIN;
    if (!isArray) parts.push(key);
    parts.push(part);
  }
  return parts;
}
