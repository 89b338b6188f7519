/** Streams, signals and watchers on Node's loop. */
import fs from 'node:fs';
import type { Duplex, Readable, Writable } from 'node:stream';
import type { ReadStream } from 'node:tty';
import type { Channels } from '../channels';
import { errorDataOf } from '../error-data';
import { asPlainData, withBuffers } from '../file-data';
import type { ChannelNumber, StreamCalls } from '../protocol';
import type { LateParts } from './parts';

/** A stream flows until the guest pauses it, and pauses by itself after this much, until the guest asks again. */
const MOST_UNASKED_BYTES = 1 << 16;

export function relayStream(channels: Channels, channel: ChannelNumber, stream: Readable | Writable): void {
  channels.open(channel, stream, () => stream.destroy());
  stream.on('error', (error) => channels.post(channel, 'error', errorDataOf(error)));
  if (!('read' in stream)) return;
  stream.pause().on('end', () => channels.post(channel, 'end'));
  let unasked = 0;
  stream.on('pause', () => (unasked = 0));
  stream.on('data', (bytes: Buffer) => {
    if ((unasked += bytes.length) >= MOST_UNASKED_BYTES) stream.pause();
    channels.post(channel, 'data', bytes);
  });
}

export function createStreamCalls({ channels }: LateParts): StreamCalls {
  const streamOf = (channel: ChannelNumber) => channels.objectOf<Duplex>(channel);
  /** A failure comes as the stream's own event. */
  const reporting = (channel: ChannelNumber, name: string) => (error?: Error | null) => {
    if (!error) channels.post(channel, name, (streamOf(channel) as { bytesWritten?: number })?.bytesWritten);
    else if (streamOf(channel)?.closed) channels.post(channel, 'error', errorDataOf(error));
  };

  return {
    openStandardInput(channel) {
      channels.expectEvents('reads standard input');
      const input = process.stdin as ReadStream & { _handle?: { setBlocking?(isOn: boolean): void } };
      relayStream(channels, channel, input);
      // Other processes share the descriptor's modes, and this one ends without Node's own tidying.
      channels.open(channel, input, () => {
        if (input.isRaw) input.setRawMode(false);
        input._handle?.setBlocking?.(true);
        input.destroy();
      });
    },
    setRawMode: (channel, isRaw) => void channels.objectOf<ReadStream>(channel).setRawMode(isRaw),
    readStream: (channel) => void streamOf(channel).resume(),
    pauseStream: (channel) => void streamOf(channel).pause(),
    writeStream: (channel, bytes) => void streamOf(channel).write(Buffer.from(bytes), reporting(channel, 'written')),
    endStream: (channel) => void streamOf(channel).end(reporting(channel, 'finish')),

    listenForSignal(channel, signal) {
      channels.expectEvents('listens for a signal');
      const listener = (...values: unknown[]) => channels.post(channel, 'signal', ...values);
      process.on(signal, listener);
      channels.open(channel, listener, () => process.off(signal, listener));
    },

    watchPath(channel, path, options) {
      channels.expectEvents('watches a file');
      const watcher = fs.watch(withBuffers([path])[0] as fs.PathLike, options);
      channels.open(channel, watcher, () => watcher.close());
      watcher.on('change', (type, name) => channels.post(channel, 'change', type, name));
      watcher.on('error', (error) => channels.post(channel, 'error', errorDataOf(error)));
    },

    pollPath(channel, path, options) {
      channels.expectEvents('watches a file');
      const listener = (...both: fs.Stats[]) => channels.post(channel, 'change', ...both.map(asPlainData));
      fs.watchFile(path, options, listener);
      channels.open(channel, listener, () => fs.unwatchFile(path, listener));
    },
  };
}
