/** Hashes and HMACs in progress. Those of the common algorithms need no call to the host. */
import type { Buffer } from '../buffer';
import { decode } from '../encodings';

export interface Digester {
  /** Takes bytes, or text for its UTF-8. */
  add(data: Uint8Array | string): void;
  /** Without an encoding it gives a Buffer. No call may follow it. */
  finish(encoding: string | undefined): Buffer | string;
  copy(outputLength: number | undefined): Digester;
}

const { coding } = engine;

const loadBuffer = () => require<typeof import('../buffer')>('../buffer');
const loadHostDigests = () => require<typeof import('./host-digests')>('./host-digests');

class GuestDigester implements Digester {
  readonly #algorithm: string;
  readonly #digest: Digest;

  constructor(algorithm: string, digest: Digest) {
    this.#algorithm = algorithm;
    this.#digest = digest;
  }

  add(data: Uint8Array | string): void {
    coding.addToDigest(this.#digest, data);
  }

  finish(encoding: string | undefined): Buffer | string {
    if (encoding === undefined) return coding.closeDigest(this.#digest, loadBuffer().bufferPrototype);
    return decode(coding.closeDigest(this.#digest), encoding);
  }

  copy(outputLength: number | undefined): Digester {
    // These algorithms have one length, and the host words the refusal of any other.
    if (outputLength !== undefined) engine.ask('releaseHandle', engine.ask('openHash', this.#algorithm, outputLength));
    return new GuestDigester(this.#algorithm, coding.copyHash(this.#digest));
  }
}

/** `SHA-256` is `sha256`. */
function usualName(algorithm: string): string {
  const name = algorithm.toLowerCase();
  return name.startsWith('sha-') ? `sha${name.slice('sha-'.length)}` : name;
}

export function openHash(algorithm: string, outputLength: number | undefined): Digester {
  const digest = outputLength === undefined ? coding.openHash(usualName(algorithm)) : undefined;
  return digest ? new GuestDigester(algorithm, digest) : loadHostDigests().openHash(algorithm, outputLength);
}

export function openHmac(algorithm: string, key: Uint8Array): Digester {
  const digest = coding.openHmac(usualName(algorithm), key);
  return digest ? new GuestDigester(algorithm, digest) : loadHostDigests().openHmac(algorithm, key);
}
