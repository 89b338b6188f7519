/** Leaf services for encodings, hashes and URLs. */
import type { Guest } from '../../engine/guest';
import { URL_PARTS, type CodingCalls } from './protocol';

const loadCrypto = () => require('node:crypto') as typeof import('node:crypto');

function digest(algorithm: string, bytes: Uint8Array, key: Uint8Array | undefined): Uint8Array {
  const { createHash, createHmac, getHashes } = loadCrypto();
  if (!getHashes().includes(String(algorithm).toLowerCase())) {
    throw Object.assign(new TypeError(`Invalid digest: ${String(algorithm)}`), { code: 'ERR_CRYPTO_INVALID_DIGEST' });
  }
  return (key === undefined ? createHash(algorithm) : createHmac(algorithm, key)).update(bytes).digest();
}

function partsOf(url: URL): string {
  return JSON.stringify(Object.fromEntries(URL_PARTS.map((part) => [part, url[part]])));
}

export function createCodingCalls({ rehearsal }: Guest): CodingCalls {
  return {
    encodeText: (text, encoding) => Buffer.from(text, encoding as BufferEncoding),
    encodedLength: (text, encoding) => Buffer.byteLength(text, encoding as BufferEncoding),
    decodeBytes: ({ buffer, byteOffset, length }, encoding) =>
      Buffer.from(buffer, byteOffset, length).toString(encoding as BufferEncoding),
    webEncodingOf: (label) => new TextDecoder(label).encoding,
    decodeWebText: (bytes, encoding, fatal) => new TextDecoder(encoding, { fatal, ignoreBOM: true }).decode(bytes),
    digest,
    fillRandomly(bytes) {
      rehearsal?.cannotRepeat('it asks for random bytes');
      loadCrypto().randomFillSync(bytes);
    },
    parseUrl(input, base) {
      try {
        return partsOf(new URL(input, base));
      } catch {
        return undefined;
      }
    },
    changeUrl: (href, part, value) => partsOf(Object.assign(new URL(href), { [part]: value })),
  };
}
