/** Reads a value in V8's format. */
import { decode } from '../encodings';
import { ERROR_TAGS, REGEXP_FLAGS, VERSION, VERSION_TAG, VIEW_NAMES, VIEW_TAGS } from './format';
import type { HostObjects, ViewName } from './format';

type ViewClass = (new (buffer: unknown, byteOffset: number, length: number) => object) & { BYTES_PER_ELEMENT?: number };

/** Views have had flags since this version. */
const OLDEST_VERSION = 14;
const ENCODINGS: Record<string, string> = { '"': 'latin1', c: 'utf16le', S: 'utf8' };

function malformed(): Error {
  return new Error('Unable to deserialize cloned data.');
}

function define(object: object, key: unknown, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, key as string, { value, writable: true, enumerable, configurable: true });
}

function newView(name: ViewName | undefined, buffer: unknown, byteOffset: number, byteLength: number): object {
  if (name === undefined) throw malformed();
  if (name === 'Buffer') return require<typeof import('../buffer')>('../buffer').Buffer.from(buffer);
  const type = (globalThis as unknown as Record<string, ViewClass>)[name];
  return new type(buffer, byteOffset, byteLength / (type.BYTES_PER_ELEMENT ?? 1));
}

class Reader {
  private position = 0;
  private readonly objects: unknown[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly hostObjects: HostObjects | undefined,
  ) {}

  readWhole(): unknown {
    const version = this.bytes[this.position++] === VERSION_TAG ? this.count() : 0;
    if (version < OLDEST_VERSION || version > VERSION)
      throw new Error('Unable to deserialize cloned data due to invalid or unsupported version.');
    return this.value();
  }

  /** Gives the offset of so many bytes, and passes them. */
  private take(size: number): number {
    if (this.position + size > this.bytes.length) throw malformed();
    return (this.position += size) - size;
  }

  private copy(size: number): ArrayBuffer {
    const start = this.take(size);
    return this.bytes.slice(start, start + size).buffer;
  }

  private peekTag(): string {
    while (this.bytes[this.position] === 0) this.position++;
    return String.fromCharCode(this.bytes[this.position]);
  }

  private tag(): string {
    const tag = this.peekTag();
    this.take(1);
    return tag;
  }

  private accept(tag: string): boolean {
    return this.peekTag() === tag && this.tag() === tag;
  }

  private count(): number {
    let count = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = this.bytes[this.take(1)];
      count += (byte & 0x7f) * weight;
      if (byte < 0x80) return count;
    }
  }

  private double(): number {
    return new Float64Array(this.copy(8))[0];
  }

  private bigint(): bigint {
    const sizeAndSign = this.count();
    const words = new BigUint64Array(this.copy(Math.floor(sizeAndSign / 2)));
    const magnitude = words.reduceRight((sum, word) => (sum << 64n) | word, 0n);
    return sizeAndSign % 2 === 1 ? -magnitude : magnitude;
  }

  private noted<T>(object: T): T {
    this.objects.push(object);
    return object;
  }

  /** For an object that takes its number before its parts do, and cannot be made until they are read. */
  private notedLater(make: () => object): object {
    const id = this.objects.push(undefined) - 1;
    return (this.objects[id] = make());
  }

  private value(): unknown {
    const value = this.tagged(this.tag());
    if (engine.brandOf(value) !== 'ArrayBuffer' || !this.accept('V')) return value;
    const tag = this.tag();
    const [byteOffset, byteLength] = [this.count(), this.count(), this.count()];
    const name = VIEW_NAMES.find((each) => VIEW_TAGS[each] === tag);
    return this.noted(newView(name, value, byteOffset, byteLength));
  }

  private tagged(tag: string): unknown {
    switch (tag) {
      case '_':
        return undefined;
      case '0':
        return null;
      case 'T':
      case 'F':
        return tag === 'T';
      case 'I': {
        const zigzag = this.count();
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
      case 'U':
        return this.count();
      case 'N':
        return this.double();
      case 'Z':
        return this.bigint();
      case '"':
      case 'c':
      case 'S': {
        const size = this.count();
        const start = this.take(size);
        return decode(this.bytes, ENCODINGS[tag], start, start + size);
      }
      case '^':
        return this.objects[this.count()];
      default:
        return this.object(tag);
    }
  }

  private object(tag: string): object {
    switch (tag) {
      case 'o':
        return this.properties(this.noted({}), '{');
      case 'A':
      case 'a':
        return this.array(tag === 'A');
      case 'D':
        return this.noted(new Date(this.double()));
      case 'y':
      case 'x':
        return this.noted(Object(tag === 'y'));
      case 'n':
        return this.noted(Object(this.double()));
      case 'z':
        return this.noted(Object(this.bigint()));
      case 's':
        return this.noted(Object(this.value()));
      case 'R':
        return this.regExp();
      case ';':
        return this.collection(new Map(), ':', (map) => map.set(this.value(), this.value()));
      case "'":
        return this.collection(new Set(), ',', (set) => set.add(this.value()));
      case 'B':
        return this.noted(this.copy(this.count()));
      case '~':
        return this.resizableBuffer(this.count(), this.count());
      case 'r':
        return this.error();
      case '\\':
        return this.notedLater(() => this.hostObjects?.objectFor(this.value()) ?? this.bareView());
      default:
        throw malformed();
    }
  }

  private properties(object: object, endTag: string): object {
    while (!this.accept(endTag)) {
      const key = this.value() as string;
      if (key in object) define(object, key, this.value(), true);
      else (object as Members)[key] = this.value();
    }
    this.count();
    return object;
  }

  private array(isDense: boolean): object {
    const length = this.count();
    const array = this.noted<unknown[]>([]);
    while (isDense && array.length < length) {
      if (this.accept('-')) array.length++;
      else array.push(this.value());
    }
    this.properties(array, isDense ? '$' : '@');
    array.length = this.count();
    return array;
  }

  private collection<T extends object>(collection: T, endTag: string, addOne: (collection: T) => void): T {
    this.noted(collection);
    while (!this.accept(endTag)) addOne(collection);
    this.count();
    return collection;
  }

  private regExp(): object {
    const source = this.value() as string;
    const bits = this.count();
    return this.noted(new RegExp(source, [...REGEXP_FLAGS].filter((_, bit) => bits & (1 << bit)).join('')));
  }

  private resizableBuffer(size: number, maxByteLength: number): object {
    const bytes = new Uint8Array(this.copy(size));
    const buffer: ArrayBuffer = Reflect.construct(ArrayBuffer, [size, { maxByteLength }]);
    new Uint8Array(buffer).set(bytes);
    return this.noted(buffer);
  }

  private error(): object {
    const type = ERROR_TAGS[this.peekTag() as 'E'];
    if (type !== undefined) this.tag();
    const error = this.noted(new (type ?? Error)());
    error.stack = undefined;
    for (let tag = this.tag(); tag !== '.'; tag = this.tag()) {
      const key = { m: 'message', s: 'stack', c: 'cause' }[tag];
      if (key === undefined) throw malformed();
      define(error, key, this.value(), false);
    }
    return error;
  }

  private bareView(): object {
    const name = VIEW_NAMES[this.count()];
    const buffer = this.copy(this.count());
    return newView(name, buffer, 0, buffer.byteLength);
  }
}

export function deserialize(bytes: Uint8Array, hostObjects?: HostObjects): unknown {
  return new Reader(bytes, hostObjects).readWhole();
}
