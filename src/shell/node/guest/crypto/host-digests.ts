/** The hashes and HMACs that the host computes. */
import type { HandleNumber } from '../../protocol/coding-protocol';
import type { Buffer } from '../buffer';
import type { Digester } from './digests';
import type { HostHandle } from '../host-handle';

/** In bytes, or in code units. */
const STAGE_LENGTH = 1024;

const loadBuffer = () => require<typeof import('../buffer')>('../buffer');

/** The algorithms that the host has accepted. A hash with one of these need not be opened to check its name. */
const knownAlgorithms = new Set<string>();

function hold(number: HandleNumber): HostHandle {
  return new (require<typeof import('../host-handle')>('../host-handle').HostHandle)(number);
}

/** Text that followed this might complete its last character. */
function endsInLeadSurrogate(text: string): boolean {
  return text !== '' && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}

/** Short input is staged, since a call to the host costs more than hashing it. */
class HostDigester implements Digester {
  /** An algorithm's name until the host has to keep some state. */
  #state: HostHandle | string;
  /** Text for UTF-8, or bytes and perhaps room for more. */
  #stage: string | Uint8Array = '';
  #stagedLength = 0;

  constructor(state: HostHandle | string) {
    this.#state = state;
  }

  #takeStaged(): string | Uint8Array {
    const stage = this.#stage;
    const length = this.#stagedLength;
    this.#stagedLength = 0;
    if (length === 0) return '';
    return length === stage.length ? stage : (stage as Uint8Array).subarray(0, length);
  }

  /** The host's hash, with everything so far in it. */
  #flush(): HandleNumber {
    if (typeof this.#state === 'string') this.#state = hold(engine.ask('openHash', this.#state, undefined));
    if (this.#stagedLength > 0) engine.ask('updateHash', this.#state.number, this.#takeStaged());
    return this.#state.number;
  }

  #makeRoomFor(data: string | Uint8Array): void {
    const fits = typeof data === typeof this.#stage && this.#stagedLength + data.length <= STAGE_LENGTH;
    if (!fits && this.#stagedLength > 0) this.#flush();
  }

  #addBytes(bytes: Uint8Array): void {
    if (bytes.length > STAGE_LENGTH) return engine.ask('updateHash', this.#flush(), bytes);
    this.#makeRoomFor(bytes);
    const length = this.#stagedLength + bytes.length;
    let stage = this.#stage;
    if (typeof stage === 'string') stage = new Uint8Array(length);
    else if (stage.length < length) {
      stage = new Uint8Array(STAGE_LENGTH);
      stage.set(this.#stage as Uint8Array);
    }
    stage.set(bytes, this.#stagedLength);
    this.#stage = stage;
    this.#stagedLength = length;
  }

  #addText(text: string): void {
    if (text.length > STAGE_LENGTH || endsInLeadSurrogate(text)) {
      return engine.ask('updateHash', this.#flush(), text);
    }
    this.#makeRoomFor(text);
    this.#stage = this.#stagedLength > 0 ? this.#stage + text : text;
    this.#stagedLength += text.length;
  }

  add(data: Uint8Array | string): void {
    if (typeof data === 'string') this.#addText(data);
    else this.#addBytes(data);
  }

  finish(encoding: string | undefined): Buffer | string {
    const hash = typeof this.#state === 'string' ? this.#state : this.#state.surrender();
    const digest = engine.ask('finishHash', hash, this.#takeStaged(), encoding);
    return typeof digest === 'string' ? digest : loadBuffer().adopt(digest);
  }

  copy(outputLength: number | undefined): Digester {
    return new HostDigester(hold(engine.ask('copyHash', this.#flush(), outputLength)));
  }
}

export function openHash(algorithm: string, outputLength: number | undefined): Digester {
  if (outputLength !== undefined) return new HostDigester(hold(engine.ask('openHash', algorithm, outputLength)));
  if (!knownAlgorithms.has(algorithm)) engine.ask('releaseHandle', engine.ask('openHash', algorithm, undefined));
  knownAlgorithms.add(algorithm);
  return new HostDigester(algorithm);
}

export function openHmac(algorithm: string, key: Uint8Array): Digester {
  return new HostDigester(hold(engine.ask('openHmac', algorithm, key)));
}
