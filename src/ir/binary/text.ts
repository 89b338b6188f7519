/** Text as bytes: one for each character, or if it is wide, two for each UTF-16 unit. Lone surrogates survive. */

/** Gives the text between two offsets. A host that has a quicker way than `decodeTextPortably` passes it in. */
export type DecodeText = (bytes: Uint8Array, start: number, end: number, isWide: boolean) => string;

/** Each unit is an argument, and takes room on the stack. */
const UNITS_PER_CALL = 4096;

export function textOfUnits(units: readonly number[] | Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += UNITS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, units.slice(start, start + UNITS_PER_CALL));
  }
  return text;
}

export function decodeTextPortably(bytes: Uint8Array, start: number, end: number, isWide: boolean): string {
  const part = bytes.subarray(start, end);
  // The copy is aligned, which the part may not be.
  return textOfUnits(isWide ? new Uint16Array(new Uint8Array(part).buffer) : part);
}

/** Gives the offset after the text. */
export function encodeText(text: string, bytes: Uint8Array, start: number, isWide: boolean): number {
  let at = start;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    bytes[at++] = unit;
    if (isWide) bytes[at++] = unit >>> 8;
  }
  return at;
}
