/** The host's side of `zlib`. */
import type { Deflate } from 'node:zlib';
import { errorDataOf } from '../error-data';
import type { ChannelNumber, CompressionCalls } from '../protocol';
import type { LateParts } from './parts';
import { relayStream } from './stream-calls';

interface Outcome {
  readonly buffer: Buffer;
  readonly engine: Deflate;
}

/** With members that Node does not document, and that `tar` and `pngjs` have long relied on. */
type Compressor = Deflate & {
  _handle: { close(): void; writeSync(flush: number, ...ranges: (Uint8Array | number)[]): void };
  _writeState: Uint32Array;
  _processChunk(bytes: Buffer, flush: number): Buffer;
};

const loadZlib = () => require('node:zlib') as Record<string, (...values: unknown[]) => unknown>;
const functionName = (kind: string) => kind[0].toLowerCase() + kind.slice(1);

/** `_processChunk` closes the compressor when it is done, unless it is kept from doing so. */
function compressChunk(compressor: Compressor, bytes: Uint8Array, flush: number): Buffer {
  const handle = compressor._handle;
  const listeners = compressor.listeners('error') as (() => void)[];
  handle.close = () => {};
  try {
    return Buffer.from(compressor._processChunk(Buffer.from(bytes), flush));
  } finally {
    Reflect.deleteProperty(handle, 'close');
    compressor._handle = handle;
    compressor.removeAllListeners('error');
    for (const listener of listeners) compressor.on('error', listener);
  }
}

export function createCompressionCalls({ channels }: LateParts): CompressionCalls {
  const compressorOf = (channel: ChannelNumber) => channels.objectOf<Compressor>(channel);
  const reporting = (channel: ChannelNumber) => () =>
    channels.post(channel, 'written', compressorOf(channel)?.bytesWritten);

  return {
    compressNow(kind, bytes, options) {
      const { buffer, engine } = loadZlib()[`${functionName(kind)}Sync`](bytes, { ...options, info: true }) as Outcome;
      return [buffer, engine.bytesWritten];
    },
    compressLater(channel, kind, bytes, options) {
      channels.expectEvents('compresses in the background');
      loadZlib()[functionName(kind)](
        Buffer.from(bytes),
        { ...options, info: true },
        (error: Error, result: Outcome) => {
          if (error) channels.post(channel, 'done', errorDataOf(error));
          else channels.post(channel, 'done', undefined, result.buffer, result.engine.bytesWritten);
        },
      );
      channels.open(channel, kind);
    },
    openCompressor(channel, kind, options) {
      channels.expectEvents('compresses in the background');
      relayStream(channels, channel, loadZlib()[`create${kind}`](options) as Compressor);
    },
    flushCompressor: (channel, flush) => compressorOf(channel).flush(flush, reporting(channel)),
    tuneCompressor: (channel, level, strategy) =>
      compressorOf(channel).params(level as number, strategy as number, reporting(channel)),
    resetCompressor: (channel) => compressorOf(channel).reset(),
    compressChunk: (channel, bytes, flush) => compressChunk(compressorOf(channel), bytes, flush),
    stepCompressor(channel, flush, input, output) {
      const compressor = compressorOf(channel);
      compressor._handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
      if (compressor.errored) throw compressor.errored;
      return Array.from(compressor._writeState);
    },
    checksum: (data, start) => loadZlib().crc32(data, start) as number,
  };
}
