/** https://nodejs.org/api/assert.html#comparison-details */
import { bytesOf, enumerableKeys, isEnumerable, isError, isObject } from './types';

const tagOf = (value: unknown) => Object.prototype.toString.call(value);

export function looselyEqual(a: unknown, b: unknown): boolean {
  return a == b || (Number.isNaN(a) && Number.isNaN(b));
}

class Comparison {
  /** The pairs being compared. One that comes round again is taken to be equal. */
  private readonly path: [object, object][] = [];

  constructor(private readonly isStrict: boolean) {}

  equal(a: unknown, b: unknown): boolean {
    if (!isObject(a) || !isObject(b)) {
      return this.isStrict ? Object.is(a, b) : !isObject(a) && !isObject(b) && looselyEqual(a, b);
    }
    if (a === b || this.path.some(([left, right]) => left === a && right === b)) return true;
    if (this.isStrict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
    if (tagOf(a) !== tagOf(b) || Array.isArray(a) !== Array.isArray(b)) return false;
    this.path.push([a, b]);
    const areEqual = this.equalContents(a, b) && this.equalProperties(a, b);
    this.path.pop();
    return areEqual;
  }

  private equalContents(a: object, b: object): boolean {
    if (Array.isArray(a)) return a.length === (b as unknown[]).length;
    if (isError(a)) return isError(b) && a.name === b.name && a.message === b.message;
    if (a instanceof Date) return b instanceof Date && Object.is(a.getTime(), b.getTime());
    if (a instanceof RegExp) return String(a) === String(b) && a.lastIndex === (b as RegExp).lastIndex;
    if (a instanceof Map) return b instanceof Map && this.equalCollections(a, b);
    if (a instanceof Set) return b instanceof Set && this.equalCollections(a, b);
    if (a instanceof ArrayBuffer || a instanceof DataView) return this.equal(bytesOf(a), bytesOf(b as ArrayBuffer));
    if (tagOf(a) === '[object URL]') return String(a) === String(b);
    return Object.is(engine.primitiveOf(a), engine.primitiveOf(b));
  }

  private equalProperties(a: Members, b: Members): boolean {
    const keysOf = this.isStrict ? enumerableKeys : Object.keys;
    const keys: PropertyKey[] = keysOf(a);
    return keys.length === keysOf(b).length && keys.every((key) => isEnumerable(b, key) && this.equal(a[key], b[key]));
  }

  /** Entries with the very same key pair off at once, and the rest by search. */
  private equalCollections<Collection extends Map<unknown, unknown> | Set<unknown>>(
    a: Collection,
    b: Collection,
  ): boolean {
    if (a.size !== b.size) return false;
    const unmatched = new Map(b.entries());
    for (const [key, value] of a.entries()) {
      if (unmatched.has(key) && this.equal(value, unmatched.get(key))) {
        unmatched.delete(key);
        continue;
      }
      const match = [...unmatched].find(
        ([otherKey, otherValue]) => this.equal(key, otherKey) && (a instanceof Set || this.equal(value, otherValue)),
      );
      if (match === undefined) return false;
      unmatched.delete(match[0]);
    }
    return true;
  }
}

export function isDeepStrictEqual(a: unknown, b: unknown): boolean {
  return new Comparison(true).equal(a, b);
}

export function isDeepEqual(a: unknown, b: unknown): boolean {
  return new Comparison(false).equal(a, b);
}
