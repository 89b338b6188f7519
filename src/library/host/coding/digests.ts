/** The common hashes, and https://www.rfc-editor.org/rfc/rfc2104 over them. native/linked-openssl.c computes. */
import {
  addressOfByte,
  allocateBufferBytes,
  copyMemory,
  createOwningView,
  requireView,
  type View,
} from '../../builtins/binary/index';
import { type Address, flatten, isNarrowAscii, throwTypeError } from '../../core/index';
import { addI32, type int, isString, load, store, Unit, type Value } from '../../intrinsics';
import { type JSObject, Kind, type Vector } from '../../layout.generated';
import { utf8Length, writeUtf8 } from './utf8';

declare function startDigest(algorithm: int, state: Address): boolean;
declare function updateDigest(algorithm: int, state: Address, bytes: Address, count: int): void;
declare function finishDigest(algorithm: int, state: Address, bytes: Address): void;

/** In the order of the helpers' table. */
const DIGESTS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];
const DIGEST_SIZES = [16, 20, 28, 32, 48, 64];
/** The largest of OpenSSL's states, `SHA512_CTX`. */
const STATE_SIZE = 216;
const INNER_PAD = 0x36;
const OUTER_PAD = 0x5c;

/** The slots keep the states from a program, which could corrupt memory through them. */
export interface Digest {
  $$digestAlgorithm: int;
  /** The state, and for an HMAC the outer state after it. */
  $$digestStates: Vector;
}

/** @inline */
function stateOf(digest: Digest): Address {
  if (!('$$digestStates' in digest)) throwTypeError('Not a hash');
  return addressOfByte(digest.$$digestStates, 0);
}

/** @inline */
function newDigest(algorithm: int, stateCount: int): Digest {
  return { $$digestAlgorithm: algorithm, $$digestStates: allocateBufferBytes(stateCount * STATE_SIZE) };
}

function openStates(name: string, stateCount: int): Digest | undefined {
  let algorithm = 0;
  while (algorithm < DIGESTS.length && DIGESTS[algorithm] !== name) algorithm++;
  if (algorithm === DIGESTS.length) return undefined;
  const digest = newDigest(algorithm, stateCount);
  return startDigest(algorithm, stateOf(digest)) ? digest : undefined;
}

/** Undefined if the host must hash. */
export function openHash(name: string): Digest | undefined {
  return openStates(name, 1);
}

function addPaddedKey(algorithm: int, state: Address, block: Address, size: int, pad: int): void {
  for (let word = 0; word < size >> 2; word++)
    store(Unit.I32, block, 0, word, load(Unit.I32, block, 0, word) ^ (pad * 0x01010101));
  startDigest(algorithm, state);
  updateDigest(algorithm, state, block, size);
}

export function openHmac(name: string, keyBytes: Value): Digest | undefined {
  const key = requireView(keyBytes);
  const digest = openStates(name, 2);
  if (digest === undefined) return undefined;
  const algorithm = digest.$$digestAlgorithm;
  const blockSize = DIGEST_SIZES[algorithm] > 32 ? 128 : 64;
  const block = addressOfByte(allocateBufferBytes(blockSize), 0);
  const state = stateOf(digest);
  if (key.$viewLength > blockSize) {
    updateDigest(algorithm, state, key.$viewData, key.$viewLength);
    finishDigest(algorithm, state, block);
  } else {
    copyMemory(block, key.$viewData, key.$viewLength);
  }
  addPaddedKey(algorithm, state, block, blockSize, INNER_PAD);
  addPaddedKey(algorithm, addI32(state, STATE_SIZE), block, blockSize, INNER_PAD ^ OUTER_PAD);
  return digest;
}

export function copyHash(digest: Digest): Digest {
  const copy = newDigest(digest.$$digestAlgorithm, 1);
  copyMemory(stateOf(copy), stateOf(digest), STATE_SIZE);
  return copy;
}

/** Takes bytes, or text for its UTF-8. */
export function addToDigest(digest: Digest, data: Value): void {
  const state = stateOf(digest);
  const algorithm = digest.$$digestAlgorithm;
  if (!isString(data)) {
    const bytes = requireView(data);
    return updateDigest(algorithm, state, bytes.$viewData, bytes.$viewLength);
  }
  if (isNarrowAscii(flatten(data))) return updateDigest(algorithm, state, data.$chars, data.length);
  const count = utf8Length(data);
  const encoded = addressOfByte(allocateBufferBytes(count), 0);
  updateDigest(algorithm, state, encoded, writeUtf8(data, encoded, count));
}

export function closeDigest(digest: Digest, prototype: JSObject): View {
  const state = stateOf(digest);
  const algorithm = digest.$$digestAlgorithm;
  const bytes = createOwningView(prototype, Kind.Uint8Array, DIGEST_SIZES[algorithm]);
  finishDigest(algorithm, state, bytes.$viewData);
  if (digest.$$digestStates.$capacity < 2 * STATE_SIZE) return bytes;
  const outerState = addI32(state, STATE_SIZE);
  updateDigest(algorithm, outerState, bytes.$viewData, bytes.$viewLength);
  finishDigest(algorithm, outerState, bytes.$viewData);
  return bytes;
}
