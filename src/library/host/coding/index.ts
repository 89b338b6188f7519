/** The encodings, hashes and URLs that Node's interface gets without a call to the host. engine.d.ts there has the types. */
import './digits';
import './digests';

import { viewClassOf } from '../../builtins/binary/index';
import type { int, Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';
import { addToDigest, closeDigest, copyHash, type Digest, openHash, openHmac } from './digests';
import { decodeBytes, encodedLength, encodeText, writeText } from './encodings';
import { changeUrl, parseUrl } from './urls';

/** @inline */
function plainPrototype(): JSObject {
  return viewClassOf(Kind.Uint8Array).prototype;
}

export const coding = {
  encodedLength: (text: Value, encoding: string) => encodedLength(text, encoding),
  encodeText: (text: Value, encoding: string, prototype?: JSObject) =>
    encodeText(text, encoding, prototype ?? plainPrototype()),
  writeText: (text: Value, encoding: string, bytes: Value, start: int, end: int) =>
    writeText(text, encoding, bytes, start | 0, end | 0),
  decodeBytes: (bytes: Value, encoding: string, start: int, end: int) =>
    decodeBytes(bytes, encoding, start | 0, end | 0),
  openHash: (name: string) => openHash(name),
  openHmac: (name: string, key: Value) => openHmac(name, key),
  copyHash: (digest: Digest) => copyHash(digest),
  addToDigest: (digest: Digest, data: Value) => addToDigest(digest, data),
  closeDigest: (digest: Digest, prototype?: JSObject) => closeDigest(digest, prototype ?? plainPrototype()),
  parseUrl: (input: Value, base: Value) => parseUrl(input, base),
  changeUrl: (href: Value, setter: int, value: Value) => changeUrl(href, setter, value),
};
