/** https://nodejs.org/api/stream.html: Node's own code, from the package `readable-stream`. */
import { show } from './errors';
import type { EventEmitter } from './events';
import { format } from './format';
import { usePackage } from './packages';
import { process } from './process';
import { stringDecoderModule } from './string-decoder';

export type Done = (error?: unknown) => void;

/** The members that the other files use. */
interface Common extends InstanceType<typeof EventEmitter> {
  readonly destroyed: boolean;
  readonly closed: boolean;
  destroy(error?: unknown): this;
  _construct?(done: Done): void;
  _destroy(error: unknown, done: Done): void;
}

export interface Readable extends Common, AsyncIterable<unknown> {
  readonly readable: boolean;
  readonly readableFlowing: boolean | null;
  readonly readableEncoding: string | null;
  readonly readableObjectMode: boolean;
  readonly readableHighWaterMark: number;
  readonly _readableState: { reading: boolean; autoDestroy: boolean; readonly readableListening: boolean };
  push(chunk: unknown): boolean;
  read(size?: number): unknown;
  pause(): this;
  resume(): this;
  setEncoding(encoding: unknown): this;
  pipe<To>(destination: To, options?: object): To;
  _read(size: number): void;
}

export interface Writable extends Common {
  readonly writable: boolean;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  readonly writableObjectMode: boolean;
  readonly writableHighWaterMark: number;
  readonly _writableState: { autoDestroy: boolean; readonly emitClose: boolean; readonly errorEmitted: boolean };
  write(chunk: unknown, callback?: unknown): boolean;
  end(...values: unknown[]): this;
  setDefaultEncoding(encoding: unknown): this;
  _undestroy(): void;
}

export interface Duplex extends Readable, Writable {}

type Class<Instance> = new (options?: object) => Instance;

interface StreamModule extends Members {
  readonly Readable: Class<Readable> & { from(source: unknown): Readable };
  readonly Writable: Class<Writable>;
  readonly Duplex: Class<Duplex>;
  readonly Transform: Class<Duplex>;
  readonly PassThrough: Class<Duplex>;
  finished(stream: unknown, ...optionsAndCallback: unknown[]): () => void;
  compose(...streams: unknown[]): Duplex;
}

const loadAbort = () => require<typeof import('./web/abort')>('./web/abort');

/** The package reads these globals as it loads, though it seldom uses them. These stand-ins load nothing until it does. */
const lateGlobals = {
  AggregateError,
  AbortController: function () {
    return new (loadAbort().AbortController)();
  },
  AbortSignal: { any: (signals: unknown) => loadAbort().AbortSignal.any(signals) },
  Blob: {
    [Symbol.hasInstance]: (value: Members | undefined) => /^(Blob|File)$/.test(`${value?.[Symbol.toStringTag]}`),
  },
};

export const Stream = usePackage<StreamModule>('readable-stream', {
  process,
  globalThis: lateGlobals,
  'process/': process,
  'string_decoder/': stringDecoderModule,
  './util/inspect': { format, inspect: show },
});

export const { Readable, Writable, Duplex, Transform, PassThrough, finished, promises: streamPromises } = Stream;

/** Two streams, each of which gives what the other is written. */
function duplexPair(options?: object): Duplex[] {
  const waiting: (Done | undefined)[] = [];
  const sides: Duplex[] = [0, 1].map(
    (own) =>
      new Duplex({
        ...options,
        read() {
          const done = waiting[own];
          waiting[own] = undefined;
          done?.();
        },
        write(chunk: { length?: number }, _encoding: unknown, done: Done) {
          if (chunk.length === 0) return process.nextTick(done);
          waiting[1 - own] = done;
          sides[1 - own].push(chunk);
        },
        final: (done: Done) => sides[1 - own].once('end', done).push(null),
      }),
  );
  return sides;
}

// The package leaves these out.
const loadWeb = () => require<typeof import('./stream/web')>('./stream/web');
Object.assign(Stream, { duplexPair, _isArrayBufferView: ArrayBuffer.isView });
Object.assign(Readable, {
  toWeb: (stream: Readable, options?: Members) => loadWeb().readableToWeb(stream, options),
  fromWeb: (readable: never, options?: Members) => new Readable(loadWeb().optionsFromWeb({ readable }, options)),
});
Object.assign(Writable, {
  toWeb: (stream: Writable) => loadWeb().writableToWeb(stream),
  fromWeb: (writable: never, options?: Members) => new Writable(loadWeb().optionsFromWeb({ writable }, options)),
});
Object.assign(Duplex, {
  toWeb: (stream: Duplex) => loadWeb().duplexToWeb(stream),
  fromWeb: (pair: never, options?: Members) => new Duplex(loadWeb().optionsFromWeb(pair, options)),
});
