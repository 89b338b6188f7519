/** Leaf services for encodings and URLs. */
import { URL_PARTS, type CodingCalls } from './protocol';

function partsOf(url: URL): string {
  return JSON.stringify(Object.fromEntries(URL_PARTS.map((part) => [part, url[part]])));
}

export function createCodingCalls(): CodingCalls {
  return {
    encodeText: (text, encoding) => Buffer.from(text, encoding as BufferEncoding),
    encodedLength: (text, encoding) => Buffer.byteLength(text, encoding as BufferEncoding),
    decodeBytes: ({ buffer, byteOffset, length }, encoding) =>
      Buffer.from(buffer, byteOffset, length).toString(encoding as BufferEncoding),
    webEncodingOf: (label) => new TextDecoder(label).encoding,
    decodeWebText: (bytes, encoding, fatal) => new TextDecoder(encoding, { fatal, ignoreBOM: true }).decode(bytes),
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
