/** Guest values as the host holds them. */
import type { Tag } from './tags';

/** The payload is the double, the signed int32, 0 or 1, or the unsigned reference; 0 for undefined, null and the hole. */
export interface Boxed {
  readonly tag: Tag;
  readonly payload: number;
}

/**
 * Primitives cross by value; symbols, objects and cells stay boxed. On the way in, an array becomes a Values cell and
 * a Uint8Array a Bytes cell.
 */
export type HostValue =
  undefined | null | boolean | number | string | bigint | Boxed | Uint8Array | readonly HostValue[];
