import type { Heap } from './heap';
import { State } from './layout';
import type { ServiceCall } from './services/service';
import { StringCache } from './string-cache';
import { Tag, TAG_NAMES, Types, type Ref } from './tags';
import type { Boxed, HostValue } from './values';

/** The arguments of the service being called. One serves every call, so that it can remember long strings. */
export class ServiceArguments implements ServiceCall {
  count = 0;
  private readonly values: Boxed[] = [];
  private readonly strings: StringCache;

  constructor(readonly heap: Heap) {
    this.strings = new StringCache(heap);
  }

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
    return this.strings.read(this.payload(index, Types.String, 'string') as Ref);
  }

  private payload(index: number, types: Types, expected: string): number {
    const { tag, payload } = this.boxed(index);
    if (types & (1 << tag)) return payload;
    throw new TypeError(`Argument ${index} of a host service must be a ${expected}, not ${TAG_NAMES[tag]}`);
  }
}
