/**
 * V8's format for values, which `v8.serialize` gives. Messages between threads and processes use it too.
 * A value is a tag, which is one character, and then its data. Counts are varints.
 */

export const VERSION_TAG = 0xff;
export const VERSION = 15;

/** The tag of each kind of view, in the order by which Node's own serialiser numbers them. */
export const VIEW_TAGS = {
  Int8Array: 'b',
  Uint8Array: 'B',
  Uint8ClampedArray: 'C',
  Int16Array: 'w',
  Uint16Array: 'W',
  Int32Array: 'd',
  Uint32Array: 'D',
  Float32Array: 'f',
  Float64Array: 'F',
  DataView: '?',
  Buffer: '',
  BigInt64Array: 'q',
  BigUint64Array: 'Q',
  Float16Array: 'h',
};

export type ViewName = keyof typeof VIEW_TAGS;
export const VIEW_NAMES = Object.keys(VIEW_TAGS) as ViewName[];

export const ERROR_TAGS = { E: EvalError, R: RangeError, F: ReferenceError, S: SyntaxError, T: TypeError, U: URIError };

/** By their bits, from the lowest. V8 alone has `l`. */
export const REGEXP_FLAGS = 'gimyusldv';

/** How a message carries the objects that are not the language's, such as ports. Each is written as one plain value. */
export interface HostObjects {
  /** Undefined for any other object. */
  standInFor(object: object): unknown;
  objectFor(standIn: unknown): object;
}
