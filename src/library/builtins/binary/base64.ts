/** https://tc39.es/ecma262/#sec-uint8array.frombase64 */
import { charCodeOf, createObject, defineMethods, describe, throwTypeError } from '../../core';
import { type int, isObject, type Value } from '../../intrinsics';
import { Kind } from '../../layout.generated';
import {
  decodedBytes,
  type Decoding,
  decodingProgress,
  emitDecodedByte,
  requireByteView,
  requireEncodedText,
  startDecoding,
  throwMalformedText,
} from './codec';
import { allocateView, viewClassOf } from './constructors';
import { BASE64_PADDING, encodeBase64, STANDARD_ALPHABET, URL_ALPHABET } from './spelling';
import { validView, type View } from './views';

type LastChunkHandling = 'loose' | 'strict' | 'stop-before-partial';

interface Base64Options {
  alphabet?: Value;
  lastChunkHandling?: Value;
  omitPadding?: Value;
}

function base64Options(options: Value): Base64Options {
  if (options === undefined) return createObject(null) as Base64Options;
  if (!isObject(options)) throwTypeError(`options must be an object, not ${describe(options)}`);
  return options as Base64Options;
}

function alphabetOption(options: Base64Options): string {
  const name = options.alphabet;
  if (name === undefined || name === 'base64') return STANDARD_ALPHABET;
  if (name !== 'base64url') throwTypeError(`alphabet must be "base64" or "base64url", not ${describe(name)}`);
  return URL_ALPHABET;
}

function lastChunkOption(options: Base64Options): LastChunkHandling {
  const name = options.lastChunkHandling;
  if (name === undefined) return 'loose';
  if (name === 'loose' || name === 'strict' || name === 'stop-before-partial') return name;
  throwTypeError(`lastChunkHandling must be "loose", "strict" or "stop-before-partial", not ${describe(name)}`);
}

function sextetAt(text: string, index: int, alphabet: string): int {
  const unit = charCodeOf(text, index);
  if (unit >= 0x41 && unit <= 0x5a) return unit - 0x41;
  if (unit >= 0x61 && unit <= 0x7a) return unit - 0x61 + 26;
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30 + 52;
  if (unit === charCodeOf(alphabet, 62)) return 62;
  if (unit !== charCodeOf(alphabet, 63)) throwMalformedText('base64', 'unexpected character', index);
  return 63;
}

function skipAsciiWhitespace(text: string, start: int): int {
  let index = start;
  for (; index < text.length; index++) {
    const unit = charCodeOf(text, index);
    if (unit !== 0x20 && unit !== 0x09 && unit !== 0x0a && unit !== 0x0c && unit !== 0x0d) break;
  }
  return index;
}

/** A chunk of two, three or four sextets holds one byte fewer. */
function emitChunk(decoding: Decoding, chunk: int, sextets: int): void {
  for (let shift = sextets * 6 - 8; shift >= 0; shift -= 8) emitDecodedByte(decoding, chunk >> shift);
}

/** Checks what follows the last sextet, at `start`, and tells whether the last chunk is to be decoded. */
function acceptsLastChunk(text: string, start: int, chunk: int, sextets: int, handling: LastChunkHandling): boolean {
  if (start === text.length) {
    if (sextets === 0) return true;
    if (handling === 'stop-before-partial') return false;
    if (handling === 'strict' || sextets === 1) throwMalformedText('base64', 'incomplete chunk', start);
    return true;
  }
  if (sextets < 2) throwMalformedText('base64', 'unexpected padding', start);
  let index = skipAsciiWhitespace(text, start + 1);
  if (sextets === 2) {
    if (index === text.length) {
      if (handling === 'stop-before-partial') return false;
      throwMalformedText('base64', 'missing padding', index);
    }
    if (charCodeOf(text, index) === BASE64_PADDING) index = skipAsciiWhitespace(text, index + 1);
  }
  if (index < text.length) throwMalformedText('base64', 'unexpected character after padding', index);
  const spareBits = chunk & (sextets === 2 ? 15 : 3);
  if (handling === 'strict' && spareBits !== 0) throwMalformedText('base64', 'non-zero padding bits', start);
  return true;
}

function decodeBase64(text: string, alphabet: string, handling: LastChunkHandling, target: View): Decoding {
  const decoding = startDecoding(target);
  let chunk = 0;
  let sextets = 0;
  for (let index = 0; decoding.written < target.$viewLength; index++) {
    index = skipAsciiWhitespace(text, index);
    if (index === text.length || charCodeOf(text, index) === BASE64_PADDING) {
      if (acceptsLastChunk(text, index, chunk, sextets, handling)) {
        emitChunk(decoding, chunk, sextets);
        decoding.read = text.length;
      }
      break;
    }
    chunk = (chunk << 6) | sextetAt(text, index, alphabet);
    // With this sextet the chunk holds `sextets` bytes. One that does not fit is left unread.
    if (sextets > target.$viewLength - decoding.written) break;
    if (++sextets === 4) {
      emitChunk(decoding, chunk, sextets);
      decoding.read = index + 1;
      chunk = 0;
      sextets = 0;
    }
  }
  return decoding;
}

defineMethods(viewClassOf(Kind.Uint8Array).create, {
  fromBase64(input: Value, optionsValue?: Value): View {
    const text = requireEncodedText(input);
    const options = base64Options(optionsValue);
    const alphabet = alphabetOption(options);
    // Room to spare, so that decoding never stops early and sees every error.
    const target = allocateView(Kind.Uint8Array, (text.length >> 2) * 3 + 3);
    return decodedBytes(decodeBase64(text, alphabet, lastChunkOption(options), target));
  },
});

defineMethods(viewClassOf(Kind.Uint8Array).prototype, {
  setFromBase64(this: Value, input: Value, optionsValue?: Value): Value {
    const view = requireByteView(this, 'setFromBase64');
    const text = requireEncodedText(input);
    const options = base64Options(optionsValue);
    const alphabet = alphabetOption(options);
    const handling = lastChunkOption(options);
    return decodingProgress(decodeBase64(text, alphabet, handling, validView(view, 'setFromBase64')));
  },

  toBase64(this: Value, optionsValue?: Value): string {
    const view = requireByteView(this, 'toBase64');
    const options = base64Options(optionsValue);
    const alphabet = alphabetOption(options);
    const omitsPadding = !!options.omitPadding;
    validView(view, 'toBase64');
    return encodeBase64(view.$viewData, view.$viewLength, alphabet, omitsPadding);
  },
});
