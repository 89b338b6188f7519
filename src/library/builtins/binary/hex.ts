/** https://tc39.es/ecma262/#sec-uint8array.fromhex */
import { charCodeOf, defineMethods } from '../../core';
import { type int, type Value } from '../../intrinsics';
import { Kind } from '../../layout.generated';
import {
  type Decoding,
  decodingProgress,
  emitDecodedByte,
  requireByteView,
  requireEncodedText,
  startDecoding,
  throwMalformedText,
} from './codec';
import { allocateView, viewClassOf } from './constructors';
import { encodeHex } from './spelling';
import { validView, type View } from './views';

function nibbleAt(text: string, index: int): int {
  const unit = charCodeOf(text, index);
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  const letter = unit | 0x20;
  if (letter < 0x61 || letter > 0x66) throwMalformedText('hex', 'unexpected character', index);
  return letter - 0x61 + 10;
}

function decodeHex(text: string, target: View): Decoding {
  if (text.length % 2 !== 0) throwMalformedText('hex', 'missing digit', text.length);
  const decoding = startDecoding(target);
  for (; decoding.read < text.length && decoding.written < target.$viewLength; decoding.read += 2) {
    emitDecodedByte(decoding, (nibbleAt(text, decoding.read) << 4) | nibbleAt(text, decoding.read + 1));
  }
  return decoding;
}

defineMethods(viewClassOf(Kind.Uint8Array).create, {
  fromHex(input: Value): View {
    const text = requireEncodedText(input);
    return decodeHex(text, allocateView(Kind.Uint8Array, text.length >> 1)).target;
  },
});

defineMethods(viewClassOf(Kind.Uint8Array).prototype, {
  setFromHex(this: Value, input: Value): Value {
    const view = requireByteView(this, 'setFromHex');
    return decodingProgress(decodeHex(requireEncodedText(input), validView(view, 'setFromHex')));
  },

  toHex(this: Value): string {
    const view = validView(requireByteView(this, 'toHex'), 'toHex');
    return encodeHex(view.$viewData, view.$viewLength);
  },
});
