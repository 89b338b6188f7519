/** https://nodejs.org/api/crypto.html: random values and hashes, which the host computes. */
import { Buffer, adopt } from './buffer';
import { bytesOf } from './types';

type Data = string | ArrayBufferView;

function copyOf(data: Data, encoding?: string): Buffer {
  return typeof data === 'string' ? Buffer.from(data, encoding) : Buffer.from(bytesOf(data));
}

class Hash {
  readonly #chunks: Buffer[] = [];
  readonly #algorithm: string;
  readonly #key: Buffer | undefined;

  constructor(algorithm: string, key?: Buffer) {
    this.#algorithm = algorithm;
    this.#key = key;
    // Refuses an unknown algorithm now, as Node does.
    this.digest();
  }

  update(data: Data, encoding?: string): this {
    this.#chunks.push(copyOf(data, encoding));
    return this;
  }

  digest(encoding?: string): Buffer | string {
    const digest = adopt(engine.ask('digest', this.#algorithm, Buffer.concat(this.#chunks), this.#key));
    return encoding === undefined ? digest : digest.toString(encoding);
  }
}

function getRandomValues<View extends ArrayBufferView>(view: View): View {
  engine.ask('fillRandomly', bytesOf(view));
  return view;
}

function randomUUID(): string {
  const bytes = getRandomValues(Buffer.alloc(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const crypto = { getRandomValues, randomUUID };

export const cryptoModule = {
  ...crypto,
  webcrypto: crypto,
  randomBytes: (size: number) => getRandomValues(Buffer.alloc(size)),
  randomFillSync(view: ArrayBufferView, offset = 0, size = view.byteLength - offset): ArrayBufferView {
    getRandomValues(bytesOf(view).subarray(offset, offset + size));
    return view;
  },
  createHash: (algorithm: string) => new Hash(algorithm),
  createHmac: (algorithm: string, key: Data) => new Hash(algorithm, copyOf(key)),
};
