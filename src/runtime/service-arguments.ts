import type { Heap } from './heap';
import { Offset, State } from './layout';
import type { ServiceCall } from './services/service';
import { Tag, TAG_NAMES, Types, type Ref } from './tags';
import type { Boxed, HostValue } from './values';

const CACHED_STRINGS = 8;
const MIN_CACHED_LENGTH = 32;

/** The arguments of the service being called. One serves every call, so that it can remember long strings. */
export class ServiceArguments implements ServiceCall {
  count = 0;
  private readonly values: Boxed[] = [];
  /** Least recently used first, and good until the next collection. */
  private readonly strings = new Map<Ref, string>();
  private stringsAge = 0;

  constructor(readonly heap: Heap) {}

  /** Takes the arguments out of the State, where a nested call would overwrite them. */
  reset(count: number): this {
    this.count = count;
    for (let i = 0; i < count; i++) this.values[i] = this.heap.readBoxed(State.hostArguments + 8 * i);
    return this;
  }

  boxed(index: number): Boxed {
    return index < this.count ? this.values[index] : { tag: Tag.Undefined, payload: 0 };
  }

  value(index: number): HostValue {
    const value = this.boxed(index);
    return value.tag === Tag.String ? this.string(index) : this.heap.toHost(value);
  }

  number(index: number): number {
    return this.payload(index, Types.Number, 'number');
  }

  boolean(index: number): boolean {
    return this.payload(index, Types.Boolean, 'boolean') !== 0;
  }

  bigint(index: number): bigint {
    return this.heap.readBigInt(this.payload(index, Types.BigInt, 'bigint') as Ref);
  }

  string(index: number): string {
    const { heap, strings } = this;
    const string = this.payload(index, Types.String, 'string') as Ref;
    if (heap.i32[(string + Offset.stringLength) >>> 2] < MIN_CACHED_LENGTH) return heap.readString(string);
    if (this.stringsAge !== heap.collections) {
      strings.clear();
      this.stringsAge = heap.collections;
    }
    const text = strings.get(string) ?? heap.readString(string);
    strings.delete(string);
    if (strings.size === CACHED_STRINGS) strings.delete(strings.keys().next().value as Ref);
    strings.set(string, text);
    return text;
  }

  private payload(index: number, types: Types, expected: string): number {
    const { tag, payload } = this.boxed(index);
    if (types & (1 << tag)) return payload;
    throw new TypeError(`Argument ${index} of a host service must be a ${expected}, not ${TAG_NAMES[tag]}`);
  }
}
