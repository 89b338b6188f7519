/** The front end's `DecodeText`, done by Node. On a cold V8, ECMAScript's own means are too slow for a start. */

type Slice = (this: Uint8Array, start: number, end: number) => string;

/** What `toString` calls in the end. Unlike it, they take any Uint8Array. */
const { latin1Slice, ucs2Slice } = Buffer.prototype as Record<'latin1Slice' | 'ucs2Slice', Slice>;

export function decodeTextNatively(bytes: Uint8Array, start: number, end: number, isWide: boolean): string {
  return (isWide ? ucs2Slice : latin1Slice).call(bytes, start, end);
}
