/**
 * Copies data between the host and the guest, keeping cycles and sharing. A function or promise crosses as one that
 * stands for it. Both directions use a work list, so depth costs no stack. src/library/host/copying.ts is the other half.
 */
import { types } from 'node:util';
import type { Boxed, HostValue } from '../runtime';
import { Kind, Offset } from '../runtime/layout';
import { Tag } from '../runtime/tags';
import { GuestError, Termination } from './errors';
import { GuestThrow, type Guest } from './guest';
import { detailsOfThrown, runGuarded, toHostError } from './guest-errors';
import type { Site } from './places';

type HostFunction = (...values: unknown[]) => unknown;
type Container = unknown[] | Map<unknown, unknown> | Set<unknown> | object;

/** What an error takes across, besides its name and message. */
const ERROR_DETAILS = ['code', 'cause', 'errors'];

function isBoxed(value: HostValue): value is Boxed {
  return typeof value === 'object' && value !== null;
}

function fillHostContainer(container: Container, contents: unknown[]): void {
  if (container instanceof Set) return contents.forEach((value) => container.add(value));
  for (let index = 0; index < contents.length; index += 2) {
    const value = contents[index + 1];
    if (container instanceof Map) container.set(contents[index], value);
    else {
      const attributes = {
        value,
        writable: true,
        enumerable: !(container instanceof Error) || contents[index] === 'code',
        configurable: true,
      };
      Object.defineProperty(container, contents[index] as string | number, attributes);
    }
  }
}

/** An error may be thrown with no thought of the guest, so a detail that is more than data and errors stays behind. */
function detailsOf(error: Error): unknown[] {
  return ERROR_DETAILS.filter((key) => key in error).flatMap((key) => {
    try {
      const value = error[key as keyof Error];
      return [key, [value].flat().every((item) => item instanceof Error) ? value : structuredClone(value)];
    } catch {
      return [];
    }
  });
}

function contentsOf(container: object): unknown[] {
  if (container instanceof Error) return detailsOf(container);
  if (types.isSet(container)) return [...container];
  return (types.isMap(container) ? [...container] : Object.entries(container)).flat();
}

export class Copier {
  /** Functions keep their identity across copies, and so live as long as the engine. */
  private readonly guestFunctions = new Map<HostFunction, Boxed>();
  private readonly hostFunctions = new Map<number, HostFunction>();
  /** Rejects each host promise that still waits for the guest. */
  private readonly waiting = new Set<(reason: unknown) => void>();

  constructor(private readonly guest: Guest) {}

  /** Tells the host's promises that the guest will not settle them. */
  rejectPending(reason: unknown): void {
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  toHost(value: Boxed): unknown {
    return this.allToHost([this.guest.heap.toHost(value)])[0];
  }

  toGuest(value: unknown): HostValue {
    return types.isUint8Array(value) ? this.newGuestByteArray(value) : this.allToGuest([value])[0];
  }

  /** Anything thrown becomes a GuestError. A detail that cannot be copied is left out, and does not hide the error. */
  thrownToHost(thrown: Boxed, site: Site | undefined): GuestError {
    const { guest } = this;
    return this.retaining((retain) => {
      const error = new GuestError(detailsOfThrown(guest, retain(thrown), site));
      if (thrown.tag !== Tag.Object) return error;
      const details = guest.readList(retain(guest.callLibrary('errorDetails', thrown)));
      const values = details.map((detail) => guest.heap.toHost(detail));
      for (let index = 0; index < values.length; index += 2) {
        try {
          fillHostContainer(error, this.allToHost(values.slice(index, index + 2), new Map([[thrown.payload, error]])));
        } catch (failure) {
          if (!(failure instanceof GuestThrow)) throw failure;
        }
      }
      return error;
    });
  }

  /** Calls a guest function, then runs the jobs that it made. */
  call(callee: Boxed, values: readonly unknown[]): unknown {
    return this.retaining((retain) => {
      return this.finish(this.guest.callFunction(retain(callee), undefined, this.allToGuest(values)));
    });
  }

  /** Runs the pending jobs, and copies a call's result. */
  finish(result: Boxed): unknown {
    return this.retaining((retain) => {
      retain(result);
      this.guest.runJobs();
      const copy = this.toHost(result);
      // Copying a promise makes a job.
      if (result.tag === Tag.Object) this.guest.runJobs();
      return copy;
    });
  }

  private retaining<T>(work: (retain: (value: Boxed) => Boxed) => T): T {
    const retained: Boxed[] = [];
    try {
      return work((value) => {
        retained.push(this.guest.retain(value));
        return value;
      });
    } finally {
      for (const value of retained) this.guest.release(value);
    }
  }

  private allToHost(values: readonly HostValue[], copies = new Map<number, unknown>()): unknown[] {
    const { guest } = this;
    return this.retaining((retain) => {
      const unfilled: [Container, HostValue[]][] = [];
      const copy = (value: HostValue): unknown => {
        if (!isBoxed(value)) return value;
        if (!copies.has(value.payload)) {
          const parts = guest.readList(retain(guest.callLibrary('dismantleForHost', retain(value))));
          const [type, detail, ...contents] = parts.map((part) => guest.heap.toHost(part));
          const object = this.newHostObject(value, type as string, detail);
          copies.set(value.payload, object);
          if (contents.length > 0) unfilled.push([object as Container, contents]);
        }
        return copies.get(value.payload);
      };
      const results = values.map(copy);
      for (const [container, contents] of unfilled) fillHostContainer(container, contents.map(copy));
      return results;
    });
  }

  private newHostObject(original: Boxed, type: string, detail: HostValue): unknown {
    switch (type) {
      case 'Object':
        return {};
      case 'Array':
        return new Array(detail as number);
      case 'Map':
        return new Map();
      case 'Set':
        return new Set();
      case 'Date':
        return new Date(detail as number);
      case 'RegExp': {
        const [flags, source] = (detail as string).split(/\/(.*)/s);
        return new RegExp(source, flags);
      }
      case 'Symbol':
        return Symbol(detail as string | undefined);
      case 'Error':
        return new GuestError(detailsOfThrown(this.guest, original, undefined));
      case 'Function':
        return this.hostFunctions.get(original.payload) ?? this.newHostFunction(original);
      case 'Promise':
        return this.newHostPromise(original);
      default: {
        const { buffer } = this.bytesOf(detail as Boxed).slice();
        return type === 'ArrayBuffer' ? buffer : new globalThis[type as 'Uint8Array'](buffer);
      }
    }
  }

  isByteArray(value: Boxed): boolean {
    return value.tag === Tag.Object && this.guest.heap.u8[value.payload + Offset.kind] === Kind.Uint8Array;
  }

  /** The memory of a guest Uint8Array. */
  bytesOf(view: Boxed): Uint8Array {
    const { heap } = this.guest;
    const start = heap.u32[(view.payload + Offset.viewData) >>> 2];
    return new Uint8Array(heap.u8.buffer, start, heap.i32[(view.payload + Offset.viewLength) >>> 2]);
  }

  private newHostFunction(callee: Boxed): HostFunction {
    const hostFunction: HostFunction = (...values) => runGuarded(this.guest, () => this.call(callee, values));
    this.pair(hostFunction, callee);
    return hostFunction;
  }

  private pair(hostFunction: HostFunction, guestFunction: Boxed): void {
    this.guestFunctions.set(hostFunction, this.guest.retain(guestFunction));
    this.hostFunctions.set(guestFunction.payload, hostFunction);
  }

  private newHostPromise(promise: Boxed): Promise<unknown> {
    const { guest } = this;
    let settle: (fulfilled: boolean, value: HostValue) => void;
    const hostPromise = new Promise((resolve, reject) => {
      this.waiting.add(reject);
      settle = (fulfilled, value) => {
        this.waiting.delete(reject);
        try {
          if (fulfilled) resolve(this.allToHost([value])[0]);
          else reject(this.thrownToHost(guest.heap.fromHost(value), undefined));
        } catch (error) {
          reject(toHostError(guest, error));
        }
      };
    });
    // The host may have had no wish for this result, and an ignored rejection would end its process.
    hostPromise.catch(() => {});
    const listener = guest.newFunction('', 2, ([fulfilled, value]) => void settle(fulfilled as boolean, value));
    guest.callLibrary('watchPromise', promise, listener);
    return hostPromise;
  }

  private allToGuest(values: readonly unknown[]): HostValue[] {
    return this.retaining((retain) => {
      const copies = new Map<object, Boxed>();
      const unfilled: [Boxed, object][] = [];
      const copy = (value: unknown): HostValue => {
        if (typeof value === 'symbol') throw new TypeError(`${value.toString()} cannot be copied into an engine`);
        if (Object(value) !== value) return value as HostValue;
        const object = value as object;
        if (!copies.has(object)) {
          const leaf = this.newGuestLeaf(object);
          copies.set(object, retain(leaf ?? this.newGuestContainer(object)));
          if (leaf === undefined) unfilled.push([copies.get(object)!, object]);
        }
        return copies.get(object);
      };
      const results = values.map(copy);
      for (const [container, object] of unfilled) {
        this.guest.callLibrary('fillFromHost', container, contentsOf(object).map(copy));
      }
      return results;
    });
  }

  private construct(name: string, ...values: HostValue[]): Boxed {
    return this.guest.callLibrary('constructForHost', name, values);
  }

  private newGuestContainer(object: object): Boxed {
    if (object instanceof Error) return this.guest.callLibrary('newErrorForHost', object.name, object.message);
    if (Array.isArray(object)) return this.construct('Array', object.length);
    return this.construct(types.isMap(object) ? 'Map' : types.isSet(object) ? 'Set' : 'Object');
  }

  /** Undefined for an object that holds others. */
  private newGuestLeaf(object: object): Boxed | undefined {
    if (typeof object === 'function') {
      return this.guestFunctions.get(object as HostFunction) ?? this.newGuestFunction(object as HostFunction);
    }
    if (types.isDate(object)) return this.construct('Date', object.getTime());
    if (types.isRegExp(object)) return this.construct('RegExp', object.source, object.flags);
    if (types.isPromise(object)) return this.newGuestPromise(object);
    if (types.isArrayBuffer(object)) return this.newGuestBytes('ArrayBuffer', new Uint8Array(object));
    if (!types.isTypedArray(object) && !types.isDataView(object)) return undefined;
    const { buffer, byteOffset, byteLength, [Symbol.toStringTag]: type } = object as Uint8Array;
    return this.newGuestBytes(type, new Uint8Array(buffer, byteOffset, byteLength));
  }

  private newGuestByteArray(bytes: Uint8Array): Boxed {
    const view = this.construct('Uint8Array', bytes.length);
    this.bytesOf(view).set(bytes);
    return view;
  }

  private newGuestBytes(type: string, bytes: Uint8Array): Boxed {
    return this.guest.callLibrary('reinterpretForHost', this.newGuestByteArray(bytes), type);
  }

  private newGuestFunction(hostFunction: HostFunction): Boxed {
    const guestFunction = this.guest.newFunction(hostFunction.name, hostFunction.length, (values) => {
      try {
        return this.toGuest(hostFunction(...this.allToHost(values)));
      } catch (error) {
        if (error instanceof Termination || error instanceof GuestThrow) throw error;
        const reason = error instanceof Error ? error : new Error(String(error));
        throw new GuestThrow(this.toGuest(reason) as Boxed, undefined);
      }
    });
    this.pair(hostFunction, guestFunction);
    return guestFunction;
  }

  private newGuestPromise(hostPromise: Promise<unknown>): Boxed {
    const { guest } = this;
    const promise = guest.retain(guest.callLibrary('newPromise'));
    const settleWith = (settle: string) => (value: unknown) => {
      if (!guest.isUsable) return;
      runGuarded(guest, () => {
        guest.callLibrary(settle, promise, this.toGuest(value));
        guest.runJobs();
      });
    };
    hostPromise
      .then(settleWith('resolvePromise'))
      .catch((error) => {
        if (error instanceof Termination) throw error;
        settleWith('rejectPromise')(error);
      })
      .catch((error) => this.rejectPending(error))
      .finally(() => guest.release(promise));
    return promise;
  }
}
