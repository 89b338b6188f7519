/** Writes a value in V8's format. */
import { bytesOf, isEnumerable, isObject, typedArrayName } from '../types';
import { isEnvironment, isOpaque, uncloneableMessage } from '../web/structured-clone';
import { ERROR_TAGS, REGEXP_FLAGS, VERSION, VERSION_TAG, VIEW_NAMES, VIEW_TAGS } from './format';
import type { HostObjects, ViewName } from './format';

const FIRST_CAPACITY = 256;
const MAX_INDEX = 2 ** 31 - 1;
const WRAPPER_TAGS: Record<string, string> = { number: 'n', bigint: 'z', string: 's' };

class Writer {
  private bytes = new Uint8Array(FIRST_CAPACITY);
  private length = 0;
  private readonly ids = new Map<object, number>();

  constructor(
    private readonly hostObjects: HostObjects | undefined,
    private readonly refusal: (message: string) => unknown,
  ) {}

  writeWhole(value: unknown): Uint8Array {
    this.byte(VERSION_TAG);
    this.count(VERSION);
    this.value(value);
    return this.bytes.slice(0, this.length);
  }

  /** Gives the offset of so many more bytes. */
  private extend(size: number): number {
    if (this.length + size > this.bytes.length) {
      const larger = new Uint8Array(Math.max(2 * this.bytes.length, this.length + size));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return (this.length += size) - size;
  }

  private byte(byte: number): void {
    const offset = this.extend(1);
    this.bytes[offset] = byte;
  }

  private tag(tag: string): void {
    this.byte(tag.charCodeAt(0));
  }

  private count(count: number): void {
    for (; count >= 0x80; count = Math.floor(count / 0x80)) this.byte((count % 0x80) | 0x80);
    this.byte(count);
  }

  private raw(bytes: Uint8Array): void {
    const offset = this.extend(bytes.length);
    this.bytes.set(bytes, offset);
  }

  private double(number: number): void {
    this.raw(bytesOf(Float64Array.of(number)));
  }

  private bigint(value: bigint): void {
    const words: bigint[] = [];
    for (let rest = value < 0n ? -value : value; rest > 0n; rest >>= 64n) words.push(BigInt.asUintN(64, rest));
    this.count(words.length * 16 + Number(value < 0n));
    this.raw(bytesOf(BigUint64Array.from(words)));
  }

  private text(text: string): void {
    const isWide = /[^\0-\xff]/.test(text);
    const size = isWide ? 2 * text.length : text.length;
    const countBytes = Math.ceil((32 - Math.clz32(size)) / 7);
    // Wide units start at an even offset.
    if (isWide && (this.length + 1 + countBytes) % 2 !== 0) this.byte(0);
    this.tag(isWide ? 'c' : '"');
    this.count(size);
    const start = this.extend(size);
    engine.coding.writeText(text, isWide ? 'utf16le' : 'latin1', this.bytes, start, start + size);
  }

  private value(value: unknown): void {
    if (typeof value === 'string') return this.text(value);
    if (typeof value === 'boolean') return this.tag(value ? 'T' : 'F');
    if (value === undefined || value === null) return this.tag(value === null ? '0' : '_');
    if (typeof value === 'bigint') return (this.tag('Z'), this.bigint(value));
    if (typeof value === 'number') {
      if (!Object.is(value | 0, value)) return (this.tag('N'), this.double(value));
      return (this.tag('I'), this.count(((value << 1) ^ (value >> 31)) >>> 0));
    }
    if (!isObject(value)) throw this.refusal(uncloneableMessage(value));
    const id = this.ids.get(value);
    if (id !== undefined) return (this.tag('^'), this.count(id));
    // A view comes after its buffer.
    if (this.hostObjects && ArrayBuffer.isView(value)) this.value(value.buffer);
    this.ids.set(value, this.ids.size);
    this.object(value);
  }

  private object(object: Members): void {
    const brand = engine.brandOf(object);
    if (brand === 'Date') return (this.tag('D'), this.double(Date.prototype.getTime.call(object)));
    if (brand === 'RegExp') return this.regExp(new RegExp(object as never));
    if (brand === 'Map') return this.collection(';:', [...Map.prototype.entries.call(object)].flat());
    if (brand === 'Set') return this.collection("',", [...Set.prototype.values.call(object)]);
    if (brand === 'Error') return this.error(object);
    if (brand === 'ArrayBuffer') return this.buffer(object);
    if (brand === 'Proxy' ? !isEnvironment(object) : brand !== '' || isOpaque(object))
      throw this.refusal(uncloneableMessage(object));
    if (ArrayBuffer.isView(object)) return this.view(object);
    if (Array.isArray(object)) return this.array(object);
    const primitive = engine.primitiveOf(object);
    if (primitive !== undefined) return this.wrapper(object, primitive);
    const standIn = this.hostObjects?.standInFor(object);
    if (standIn !== undefined) return (this.tag('\\'), this.value(standIn));
    this.tag('o');
    this.properties(object, Object.keys(object), '{');
  }

  private properties(object: object, keys: readonly string[], endTag: string): void {
    let count = 0;
    for (const key of keys) {
      // A getter may have deleted it.
      if (!Object.hasOwn(object, key)) continue;
      const index = key.charCodeAt(0) <= 0x39 ? Number(key) : -1;
      this.value(index >= 0 && index <= MAX_INDEX && `${index | 0}` === key ? index : key);
      this.value((object as Members)[key]);
      count++;
    }
    this.tag(endTag);
    this.count(count);
  }

  private array(array: unknown[]): void {
    const { length } = array;
    let present = 0;
    while (present < length && Object.hasOwn(array, present)) present++;
    this.tag(present === length ? 'A' : 'a');
    this.count(length);
    if (present === length) {
      for (let index = 0; index < length; index++) this.value(array[index]);
      const names = engine.nonIndexKeys(array).filter((key) => typeof key === 'string' && isEnumerable(array, key));
      this.properties(array, names as string[], '$');
    } else {
      this.properties(array, Object.keys(array), '@');
    }
    this.count(length);
  }

  private collection([startTag, endTag]: string, items: unknown[]): void {
    this.tag(startTag);
    for (const item of items) this.value(item);
    this.tag(endTag);
    this.count(items.length);
  }

  private regExp({ source, flags }: RegExp): void {
    this.tag('R');
    this.text(source);
    this.count([...flags].reduce((bits, flag) => bits | (1 << REGEXP_FLAGS.indexOf(flag)), 0));
  }

  private wrapper(object: object, primitive: unknown): void {
    if (typeof primitive === 'symbol') throw this.refusal(uncloneableMessage(object));
    this.tag(WRAPPER_TAGS[typeof primitive] ?? (primitive ? 'y' : 'x'));
    if (typeof primitive === 'number') this.double(primitive);
    else if (typeof primitive === 'bigint') this.bigint(primitive);
    else if (typeof primitive === 'string') this.text(primitive);
  }

  private error(error: Members): void {
    this.tag('r');
    const [typeTag] = Object.entries(ERROR_TAGS).find(([, type]) => type.name === error.name) ?? [];
    if (typeTag !== undefined) this.tag(typeTag);
    const own = (key: string) => Object.getOwnPropertyDescriptor(error, key);
    const member = (tag: string, value: unknown) => (this.tag(tag), this.value(value));
    if (own('message')?.value !== undefined) member('m', `${error.message}`);
    if (own('cause') && 'value' in own('cause')!) member('c', error.cause);
    if (typeof error.stack === 'string') member('s', error.stack);
    this.tag('.');
  }

  private buffer(buffer: Members): void {
    if (buffer.detached) throw this.refusal('An ArrayBuffer is detached and could not be cloned.');
    const bytes = bytesOf(buffer as never);
    this.tag(buffer.resizable ? '~' : 'B');
    this.count(bytes.length);
    if (buffer.resizable) this.count(buffer.maxByteLength as number);
    this.raw(bytes);
  }

  /** A message has the view's whole buffer. `v8.serialize` has only its bytes, and tells a Buffer from a Uint8Array. */
  private view(view: ArrayBufferView): void {
    const name = (typedArrayName(view) ?? 'DataView') as ViewName;
    const bytes = bytesOf(view);
    if (this.hostObjects) {
      this.tag('V');
      this.tag(VIEW_TAGS[name]);
      for (const count of [bytes.byteOffset, bytes.length, 0]) this.count(count);
    } else {
      const { Buffer } = require<typeof import('../buffer')>('../buffer');
      this.tag('\\');
      this.count(VIEW_NAMES.indexOf(Buffer.isBuffer(view) ? 'Buffer' : name));
      this.count(bytes.length);
      this.raw(bytes);
    }
  }
}

/** With `hostObjects`, it is a message between threads. `refusal` makes the error for what cannot be written. */
export function serialize(
  value: unknown,
  hostObjects?: HostObjects,
  refusal = (message: string): unknown => new Error(message),
): Uint8Array {
  return new Writer(hostObjects, refusal).writeWhole(value);
}
