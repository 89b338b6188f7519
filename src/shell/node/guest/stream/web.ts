/** Between Node's streams and the web's. */
import { AbortError } from '../abort';
import { wrongType } from '../errors';
import { ticks } from '../event-loop';
import { finished, type Done, type Duplex, type Readable, type Writable } from '../stream';
import { isUint8Array } from '../types';
import { ReadableStream, WritableStream, type WebPair, type WebReadable, type WebWritable } from '../web/streams';

interface Controller {
  readonly desiredSize: number;
  enqueue(chunk: unknown): void;
  close(): void;
  error(reason: unknown): void;
}

function asAbort(error: Members): unknown {
  return error.code === 'ERR_STREAM_PREMATURE_CLOSE' ? new AbortError(error) : error;
}

export function readableToWeb(stream: Readable, options?: Members): WebReadable {
  if (typeof stream?._readableState !== 'object') throw wrongType('streamReadable', 'an stream.Readable', stream);
  let isCancelled = false;
  const start = (controller: Controller) => {
    stream.pause().on('data', (chunk: unknown) => {
      if (isCancelled) return;
      controller.enqueue(isUint8Array(chunk) && !stream.readableObjectMode ? new Uint8Array(chunk) : chunk);
      if (controller.desiredSize <= 0) stream.pause();
    });
    finished(stream, { writable: false }, (error?: Members) => {
      if (error) controller.error(asAbort(error));
      else if (!isCancelled) controller.close();
    });
  };
  const cancel = (reason: unknown) => {
    isCancelled = true;
    stream.destroy(reason);
  };
  const strategy = options?.strategy ?? { highWaterMark: stream.readableHighWaterMark };
  return new ReadableStream({ start, pull: () => void stream.resume(), cancel }, strategy);
}

export function writableToWeb(stream: Writable): WebWritable {
  if (typeof stream?._writableState !== 'object') throw wrongType('streamWritable', 'an stream.Writable', stream);
  let ended: Promise<void>;
  const start = (controller: Controller) => {
    ended = new Promise((resolve, reject) => {
      finished(stream, { readable: false }, (error?: Members) => (error ? reject(asAbort(error)) : resolve()));
    });
    ended.catch((error) => controller.error(error));
  };
  const drained = () => Promise.race([ended, new Promise((resolve) => stream.once('drain', resolve))]);
  const sink = {
    start,
    write: (chunk: unknown) => (stream.write(chunk) ? undefined : drained()),
    close: () => (stream.end(), ended),
    abort: (reason: unknown) => void stream.destroy(reason),
  };
  return new WritableStream(sink, { highWaterMark: stream.writableHighWaterMark });
}

export function duplexToWeb(stream: Duplex): WebPair {
  return { readable: readableToWeb(stream), writable: writableToWeb(stream) };
}

/** The callback runs outside the promise's job, so that what it throws is no rejection. */
function report(promise: Promise<unknown>, done: Done, earlierError: unknown = null): void {
  promise.then(
    () => ticks.push(() => done(earlierError)),
    (error) => ticks.push(() => done(earlierError ?? error)),
  );
}

/** The options that make one of Node's streams of either or both of the web's. */
export function optionsFromWeb({ readable, writable }: Partial<WebPair>, options: Members = {}): object {
  if (readable === undefined && writable === undefined)
    throw wrongType('stream', 'an instance of ReadableStream or WritableStream', undefined);
  const reader = readable?.getReader();
  const writer = writable?.getWriter();
  let isWriterClosed = false;
  return {
    ...options,
    read(this: Readable) {
      reader!.read().then(
        ({ done, value }) => this.push(done ? null : value),
        (error) => this.destroy(error),
      );
    },
    write: (chunk: unknown, _encoding: unknown, done: Done) => report(writer!.write(chunk), done),
    final(done: Done) {
      isWriterClosed = true;
      report(writer!.close(), done);
    },
    destroy(error: unknown, done: Done) {
      const closing = isWriterClosed ? undefined : error ? writer?.abort(error) : writer?.close();
      report(Promise.all([reader?.cancel(error), closing]), done, error);
    },
  };
}
