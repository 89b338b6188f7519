/** What each file here gets from the engine, as parameters. src/library/host/node.ts is the other side. */
type HostCalls = import('../protocol').HostCalls;

/** An object with any key readable and writable. */
type Members = Record<PropertyKey, unknown>;
type Callback = (...values: unknown[]) => unknown;

/** A hash or HMAC in progress. */
type Digest = { readonly brand: 'Digest' };

/** What needs no call to the host. Encodings go by their usual names. Undefined means that the host must be asked. */
interface Coding {
  encodedLength(text: string, encoding: string): number;
  encodeText<Bytes extends Uint8Array = Uint8Array>(
    text: string,
    encoding: string,
    prototype?: Bytes,
  ): Bytes | undefined;
  /** Writes as many whole characters as fit in the range, and gives the count of bytes. */
  writeText(text: string, encoding: string, bytes: Uint8Array, start: number, end: number): number | undefined;
  /** It leaves malformed UTF-8 to the host. */
  decodeBytes(bytes: Uint8Array, encoding: string, start: number, end: number): string | undefined;
  openHash(algorithm: string): Digest | undefined;
  openHmac(algorithm: string, key: Uint8Array): Digest | undefined;
  copyHash(digest: Digest): Digest;
  addToDigest(digest: Digest, data: Uint8Array | string): void;
  closeDigest<Bytes extends Uint8Array = Uint8Array>(digest: Digest, prototype?: Bytes): Bytes;
  /** These two give an `href`, or '' if they fail. `setter` is an index of `URL_SETTERS`. */
  parseUrl(input: string, base: string | undefined): string | undefined;
  changeUrl(href: string, setter: number, value: string): string | undefined;
}

interface Engine {
  readonly coding: Coding;
  /** Milliseconds, on a clock that is never set. */
  steadyTime(): number;
  ask<Name extends keyof HostCalls>(name: Name, ...values: Parameters<HostCalls[Name]>): ReturnType<HostCalls[Name]>;
  /** The built-in class whose internal slots the value has, such as 'Map'. '' for any other value. */
  brandOf(value: unknown): string;
  promiseDetails(promise: object): [state: 'pending' | 'fulfilled' | 'rejected', result: unknown];
  proxyTarget(proxy: object): object | null;
  proxyHandler(proxy: object): object | null;
  /** How a function was declared: 'class', 'Function', 'AsyncFunction' and so on. '' for any other value. */
  functionTypeOf(value: unknown): string;
  /** The own keys of an array, a typed array or a string's wrapper, without visiting its elements. */
  nonIndexKeys(object: object): (string | symbol)[];
  /** What a WeakMap or WeakSet holds, in no order. */
  weakEntries(collection: object): [key: unknown, value: unknown][];
  /** What a wrapper such as `new Number(1)` holds. Undefined for any other object. */
  primitiveOf(object: object): unknown;
  /** Whether an iterator of a Map or Set gives entries, and the items that it has yet to give. */
  previewIterator(iterator: object): [givesEntries: boolean, items: unknown[]];
  /** The values held for targets that have been collected. The registry's callback will not get them. */
  takeCollectedHoldings<Held>(registry: FinalizationRegistry<Held>): Held[];
  /** `{}`, as a dictionary. Compiled code then takes what is assigned to it once for a constant, even after `undefined`. */
  newExports(): Members;
  detachBuffer(buffer: ArrayBuffer): void;
  enqueueJob(job: () => void): void;
  /** What `AsyncLocalStorage` keeps. A job runs with the one that it was made under. */
  asyncContext(): unknown;
  setAsyncContext(context: unknown): void;
  collectGarbage(): void;
  runJobs(): void;
  /** A rejected promise that has no handler. */
  takeUnhandledPromise(): object | undefined;
  /** A promise that `takeUnhandledPromise` gave, and that has got a handler since. */
  takeLateHandledPromise(): object | undefined;
  /** Whether the last uncaught exception came from the main ES module, which Node counts as a rejection. */
  takeEntryFailure(): boolean;
  /** A value as the engine's error messages show it. Runs none of the program's code. */
  describe(value: unknown): string;
  /** Must follow a change of the host's time zone. */
  forgetTimeZone(): void;
  /** From now on `console.log` always goes through console.ts. */
  divertConsole(): void;
  readonly console: Members;
}

declare const engine: Engine;

/** Loads another file of guest/ at the moment of the call, where an import would load it at once. */
declare function require<Exports>(path: string): Exports;

interface SymbolConstructor {
  readonly dispose: unique symbol;
}

interface ErrorConstructor {
  captureStackTrace(target: object, skipThrough?: unknown): void;
}
