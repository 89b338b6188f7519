/** Text encodings, hashes and URLs. */

/** In the order of native/linked-ada.c. */
export const URL_SETTERS = [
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

export type UrlSetter = (typeof URL_SETTERS)[number];

/** Names a decoder, a cipher or a hash that the host keeps until its last chunk, its digest or `releaseHandle`. */
export type HandleNumber = number & { readonly brand: 'HandleNumber' };

export type CipherMethod = 'update' | 'final' | 'setAutoPadding' | 'setAAD' | 'getAuthTag' | 'setAuthTag';

export type Derivation = 'pbkdf2' | 'scrypt' | 'hkdf';

export interface CodingCalls {
  encodeText(text: string, encoding: string): Uint8Array;
  /** Gives the count of bytes written. */
  writeText(destination: Uint8Array, text: string, encoding: string): number;
  decodeBytes(bytes: Uint8Array, encoding: string): string;
  transcode(bytes: Uint8Array, from: string, to: string): Uint8Array;
  isUtf8(bytes: Uint8Array): boolean;
  /** The standard name of one of the web's encodings. */
  webEncodingOf(label: string): string;
  decodeWebText(bytes: Uint8Array, encoding: string, fatal: boolean, ignoreBOM: boolean): string;
  openWebDecoder(encoding: string, fatal: boolean, ignoreBOM: boolean): HandleNumber;
  decodeWebChunk(decoder: HandleNumber, bytes: Uint8Array, isLast: boolean): string;
  hashNames(): string[];
  /** 1 if OpenSSL is in FIPS mode, or else 0. */
  usesFips(): number;
  openHash(algorithm: string, outputLength: number | undefined): HandleNumber;
  openHmac(algorithm: string, key: Uint8Array): HandleNumber;
  copyHash(hash: HandleNumber, outputLength: number | undefined): HandleNumber;
  updateHash(hash: HandleNumber, data: Uint8Array | string): void;
  /** The name of an algorithm stands for a new hash. Without an encoding, the digest comes as bytes. */
  finishHash(hash: HandleNumber | string, last: Uint8Array | string, encoding: string | undefined): Uint8Array | string;
  /** The values are the arguments of Node's `Sync` function. */
  deriveKey(method: Derivation, ...values: unknown[]): Uint8Array;
  cipherNames(): string[];
  openCipher(
    deciphers: boolean,
    algorithm: unknown,
    key: Uint8Array,
    iv: Uint8Array | null,
    authTagLength: unknown,
  ): HandleNumber;
  /** A method that gives no bytes gives an empty array. */
  useCipher(cipher: HandleNumber, method: CipherMethod, ...values: unknown[]): Uint8Array;
  releaseHandle(handle: HandleNumber): void;
  timingSafeEqual(a: Uint8Array, b: Uint8Array): boolean;
  fillRandomly(bytes: Uint8Array): void;
  /** These two give an `href`. */
  parseUrl(input: string, base: string | undefined): string | undefined;
  changeUrl(href: string, part: UrlSetter, value: string): string;
  /** Gives '' for what is no domain. */
  convertDomain(domain: string, form: 'ASCII' | 'Unicode'): string;
}
