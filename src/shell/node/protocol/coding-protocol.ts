/** Text encodings, hashes and URLs. */

export const URL_PARTS = [
  'href',
  'origin',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

export type UrlPart = (typeof URL_PARTS)[number];
export type UrlParts = Record<UrlPart, string>;

export interface CodingCalls {
  encodeText(text: string, encoding: string): Uint8Array;
  encodedLength(text: string, encoding: string): number;
  decodeBytes(bytes: Uint8Array, encoding: string): string;
  /** The standard name of one of the web's encodings. */
  webEncodingOf(label: string): string;
  /** Keeps any byte-order mark. */
  decodeWebText(bytes: Uint8Array, encoding: string, fatal: boolean): string;
  /** An HMAC if there is a key. */
  digest(algorithm: string, bytes: Uint8Array, key: Uint8Array | undefined): Uint8Array;
  fillRandomly(bytes: Uint8Array): void;
  /** These two give UrlParts as JSON, which is quicker to copy. */
  parseUrl(input: string, base: string | undefined): string | undefined;
  changeUrl(href: string, part: UrlPart, value: string): string;
}
