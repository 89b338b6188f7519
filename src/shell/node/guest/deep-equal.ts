/** https://nodejs.org/api/assert.html#comparison-details */
import { bytesOf, enumerableKeys, isEnumerable, isError, isObject, typedArrayName } from './types';

type Entry = [key: unknown, value: unknown];

/** Fewer bytes than this are compared before a call could reach the host. */
const FEWEST_BYTES_FOR_HOST = 1024;
/** Fewer entries than this are paired off faster by search than by their digests. */
const FEWEST_FOR_DIGESTS = 8;
const DIGEST_DEPTH = 3;

const tagOf = (value: unknown) => Object.prototype.toString.call(value);
const timeOf = (date: object) => Date.prototype.getTime.call(date);

export function looselyEqual(a: unknown, b: unknown): boolean {
  return a == b || (Number.isNaN(a) && Number.isNaN(b));
}

function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  const { length } = a;
  if (length !== b.length) return false;
  if (length >= FEWEST_BYTES_FOR_HOST) return engine.ask('compareBytes', a, b) === 0;
  let index = 0;
  while (index < length && a[index] === b[index]) index++;
  return index === length;
}

function equalNumbers(a: Float64Array, b: Float64Array): boolean {
  let index = 0;
  while (a[index] !== undefined && a[index] === b[index]) index++;
  return a[index] === undefined && b[index] === undefined;
}

/** What decides how an object is compared. */
function kindOf(object: object): string {
  if (Array.isArray(object)) return 'Array';
  const brand = engine.brandOf(object);
  if (brand !== '' && brand !== 'Proxy') return brand;
  if (ArrayBuffer.isView(object)) return typedArrayName(object) === undefined ? 'DataView' : 'TypedArray';
  if (engine.primitiveOf(object) !== undefined) return 'Wrapper';
  return isError(object) ? 'Error' : 'Object';
}

function hashOfText(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return hash;
}

/** The same for any two values that are strictly deep-equal. It runs no getter. */
function digestOf(value: unknown, depth: number): number {
  if (!isObject(value)) return typeof value === 'function' ? 0 : hashOfText(String(value));
  if (engine.brandOf(value) === 'Date') return timeOf(value) | 0;
  if (depth === 0) return 0;
  let digest = 0;
  for (const key of Object.keys(value)) {
    const member: unknown = Object.getOwnPropertyDescriptor(value, key)?.value;
    digest = (digest + Math.imul(digestOf(member, depth - 1), hashOfText(key) | 1)) | 0;
  }
  return digest;
}

class Comparison {
  /** The pairs being compared, laid end to end. One that comes round again is taken to be equal. */
  private readonly path: object[] = [];

  constructor(private readonly isStrict: boolean) {}

  equal(a: unknown, b: unknown): boolean {
    if (!isObject(a) || !isObject(b)) {
      return this.isStrict ? Object.is(a, b) : !isObject(a) && !isObject(b) && looselyEqual(a, b);
    }
    if (a === b) return true;
    const { path } = this;
    for (let index = 0; index < path.length; index += 2) if (path[index] === a && path[index + 1] === b) return true;
    if (this.isStrict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
    const kind = kindOf(a);
    if (kind !== kindOf(b) || tagOf(a) !== tagOf(b)) return false;
    path.push(a, b);
    const areEqual = this.equalProperties(a, b, kind) && this.equalContents(a, b, kind);
    path.pop();
    path.pop();
    return areEqual;
  }

  private equalContents(a: Members, b: Members, kind: string): boolean {
    switch (kind) {
      case 'Array':
        return this.equalElements(a, b);
      case 'Error':
        return this.equalErrors(a, b);
      case 'Date':
        return timeOf(a) === timeOf(b);
      case 'RegExp':
        return a.source === b.source && a.flags === b.flags && a.lastIndex === b.lastIndex;
      case 'Map':
      case 'Set':
        return this.equalCollections(a, b, kind === 'Map');
      case 'TypedArray':
      case 'DataView':
      case 'ArrayBuffer':
        if (!this.isStrict && typedArrayName(a)?.startsWith('Float')) return equalNumbers(a as never, b as never);
        return equalBytes(bytesOf(a as never), bytesOf(b as never));
      case 'Wrapper':
        return Object.is(engine.primitiveOf(a), engine.primitiveOf(b));
      default:
        return a[Symbol.toStringTag] !== 'URL' || a.href === b.href;
    }
  }

  private equalErrors(a: Members, b: Members): boolean {
    return ['message', 'name', 'cause', 'errors'].every((key) => isEnumerable(a, key) || this.equal(a[key], b[key]));
  }

  private equalElements(a: Members, b: Members): boolean {
    const length = a.length as number;
    if (length !== b.length) return false;
    for (let index = 0; index < length; index++) {
      const left = a[index];
      const right = b[index];
      // An array with a hole may be vast and almost empty.
      if ((left == null || right == null) && !(Object.hasOwn(a, index) && Object.hasOwn(b, index))) {
        return this.equalAt(a, b, Object.keys(a), Object.keys(b).length);
      }
      if (!this.equal(left, right)) return false;
    }
    return true;
  }

  private keysOf(object: object, kind: string): PropertyKey[] {
    if (kind !== 'Array' && kind !== 'TypedArray') return this.isStrict ? enumerableKeys(object) : Object.keys(object);
    const keys = engine.nonIndexKeys(object);
    return keys.filter((key) => isEnumerable(object, key) && (this.isStrict || typeof key === 'string'));
  }

  private equalProperties(a: Members, b: Members, kind: string): boolean {
    return this.equalAt(a, b, this.keysOf(a, kind), this.keysOf(b, kind).length);
  }

  private equalAt(a: Members, b: Members, keys: PropertyKey[], otherKeyCount: number): boolean {
    if (keys.length !== otherKeyCount) return false;
    for (const key of keys) if (!isEnumerable(b, key) || !this.equal(a[key], b[key])) return false;
    return true;
  }

  /** Entries with the very same key pair off at once. A Set's entries are taken to have no value. */
  private equalCollections(a: object, b: object, isMap: boolean): boolean {
    // A subclass may have overridden these.
    const { entries, has, get } = (isMap ? Map : Set).prototype as Map<unknown, unknown>;
    const sizeOf = (collection: object) => Reflect.get((isMap ? Map : Set).prototype, 'size', collection);
    if (sizeOf(a) !== sizeOf(b)) return false;
    const [left, right]: Entry[][] = [[], []];
    const differing = new Set<unknown>();
    for (const [key, value] of entries.call(a)) {
      const isShared = has.call(b, key);
      if (isShared && (!isMap || this.equal(value, get.call(b, key)))) continue;
      if (this.isStrict && !isObject(key)) return false;
      if (isShared) differing.add(key);
      left.push([key, isMap ? value : undefined]);
    }
    if (left.length === 0) return true;
    for (const [key, value] of entries.call(b)) {
      if (!has.call(a, key) || differing.has(key)) right.push([key, isMap ? value : undefined]);
    }
    const usesDigests = this.isStrict && left.length >= FEWEST_FOR_DIGESTS;
    return (usesDigests && this.pairOffByDigest(left, right)) || this.pairOff(left, right);
  }

  /** Removes from both lists the entries that find a partner with their digest, and tells whether that was all. */
  private pairOffByDigest(left: Entry[], right: Entry[]): boolean {
    const buckets = new Map<number, Entry[]>();
    for (const entry of right.splice(0).reverse()) {
      const digest = digestOf(entry, DIGEST_DEPTH);
      if (!buckets.get(digest)?.push(entry)) buckets.set(digest, [entry]);
    }
    for (const entry of left.splice(0)) {
      if (!this.takePartner(entry, buckets.get(digestOf(entry, DIGEST_DEPTH)) ?? [])) left.push(entry);
    }
    for (const bucket of buckets.values()) for (const entry of bucket) right.push(entry);
    return left.length === 0;
  }

  private pairOff(left: Entry[], right: Entry[]): boolean {
    right.reverse();
    return left.every((entry) => this.takePartner(entry, right));
  }

  /** The candidates are in reverse order, so collections in the same order are paired off from the list's cheap end. */
  private takePartner([key, value]: Entry, candidates: Entry[]): boolean {
    const index = candidates.findLastIndex((other) => this.equal(key, other[0]) && this.equal(value, other[1]));
    if (index >= 0) candidates.splice(index, 1);
    return index >= 0;
  }
}

export function isDeepStrictEqual(a: unknown, b: unknown): boolean {
  return new Comparison(true).equal(a, b);
}

export function isDeepEqual(a: unknown, b: unknown): boolean {
  return new Comparison(false).equal(a, b);
}
