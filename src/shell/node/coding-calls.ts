/** Leaf services for encodings, hashes and URLs. */
import type { BinaryToTextEncoding, Cipher, Decipher, Hash, Hmac } from 'node:crypto';
import type { TranscodeEncoding } from 'node:buffer';
import type { Guest } from '../../engine/guest';
import { CallerError } from './bridge';
import type { CodingCalls, HandleNumber } from './protocol';

const loadCrypto = () => require('node:crypto') as typeof import('node:crypto');
const loadBuffer = () => require('node:buffer') as typeof import('node:buffer');
const loadUrl = () => require('node:url') as typeof import('node:url');

type WebDecoder = InstanceType<typeof TextDecoder>;
type Kept = WebDecoder | Hash | Hmac | Cipher | Decipher;

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

/** OpenSSL's refusals may lack the code that tells the bridge whose fault they are. */
function refusedByOpenSsl<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Error && !('code' in error) ? new CallerError(error.message) : error;
  }
}

export function createCodingCalls({ rehearsal }: Guest): CodingCalls {
  const kept = new Map<HandleNumber, Kept>();
  let handleCount = 0;
  /** The last one that decoded a whole text. Opening one takes longer than decoding a short text. */
  let decoder: WebDecoder | undefined;

  function keep(open: () => Kept): HandleNumber {
    const handle = ++handleCount as HandleNumber;
    kept.set(handle, refusedByOpenSsl(open));
    return handle;
  }

  function take(handle: HandleNumber): Kept | undefined {
    const held = kept.get(handle);
    kept.delete(handle);
    return held;
  }

  return {
    encodeText: (text, encoding) => Buffer.from(text, encoding as BufferEncoding),
    writeText: (destination, text, encoding) => asBuffer(destination).write(text, encoding as BufferEncoding),
    decodeBytes: (bytes, encoding) => asBuffer(bytes).toString(encoding as BufferEncoding),
    transcode: (bytes, from, to) => loadBuffer().transcode(bytes, from as TranscodeEncoding, to as TranscodeEncoding),
    isUtf8: (bytes) => loadBuffer().isUtf8(bytes),
    webEncodingOf: (label) => new TextDecoder(label).encoding,
    decodeWebText(bytes, encoding, fatal, ignoreBOM) {
      const isSame = decoder?.encoding === encoding && decoder.fatal === fatal && decoder.ignoreBOM === ignoreBOM;
      if (!isSame) decoder = new TextDecoder(encoding, { fatal, ignoreBOM });
      return decoder!.decode(bytes);
    },
    openWebDecoder: (encoding, fatal, ignoreBOM) => keep(() => new TextDecoder(encoding, { fatal, ignoreBOM })),
    decodeWebChunk: (handle, bytes, isLast) =>
      ((isLast ? take(handle) : kept.get(handle)) as WebDecoder).decode(bytes, { stream: !isLast }),
    usesFips: () => loadCrypto().getFips(),
    hashNames: () => loadCrypto().getHashes(),
    openHash: (algorithm, outputLength) => keep(() => loadCrypto().createHash(algorithm, { outputLength })),
    openHmac: (algorithm, key) => keep(() => loadCrypto().createHmac(algorithm, key)),
    copyHash: (hash, outputLength) => keep(() => (kept.get(hash) as Hash).copy({ outputLength })),
    updateHash: (hash, data) => void (kept.get(hash) as Hash).update(data),
    finishHash(hash, last, encoding) {
      const state = typeof hash === 'string' ? loadCrypto().createHash(hash) : (take(hash) as Hash);
      return state.update(last).digest(encoding as BinaryToTextEncoding);
    },
    deriveKey(method, ...values) {
      const derive = loadCrypto()[`${method}Sync`] as (...values: unknown[]) => ArrayBuffer;
      return new Uint8Array(refusedByOpenSsl(() => derive(...values)));
    },
    cipherNames: () => loadCrypto().getCiphers(),
    openCipher(deciphers, algorithm, key, iv, authTagLength) {
      const create = loadCrypto()[deciphers ? 'createDecipheriv' : 'createCipheriv'];
      return keep(() => Reflect.apply(create, undefined, [algorithm, key, iv, { authTagLength }]));
    },
    useCipher(handle, method, ...values) {
      const cipher = kept.get(handle) as unknown as Record<string, (...values: unknown[]) => unknown>;
      const result = refusedByOpenSsl(() => cipher[method](...values));
      return result instanceof Uint8Array ? result : new Uint8Array();
    },
    releaseHandle: (handle) => void kept.delete(handle),
    timingSafeEqual: (a, b) => loadCrypto().timingSafeEqual(a, b),
    fillRandomly(bytes) {
      rehearsal?.cannotRepeat('it asks for random bytes');
      loadCrypto().randomFillSync(bytes);
    },
    parseUrl(input, base) {
      try {
        return new URL(input, base).href;
      } catch {
        return undefined;
      }
    },
    changeUrl: (href, part, value) => Object.assign(new URL(href), { [part]: value }).href,
    convertDomain: (domain, form) => loadUrl()[`domainTo${form}`](domain),
  };
}
