/** https://streams.spec.whatwg.org/, from the package `web-streams-polyfill`. */
import { defineLazily } from '../lazy';
import { usePackage } from '../packages';

export interface WebReadable {
  getReader(): { read(): Promise<{ done: boolean; value: unknown }>; cancel(reason: unknown): Promise<void> };
}

export interface WebWritable {
  getWriter(): Record<'write' | 'close' | 'abort', (value?: unknown) => Promise<void>>;
}

export interface WebPair {
  readonly readable: WebReadable;
  readonly writable: WebWritable;
}

type Class<Instance = object> = new (...values: unknown[]) => Instance;
type Classes = Record<string, Class> & {
  ReadableStream: Class<WebReadable>;
  WritableStream: Class<WebWritable>;
  TransformStream: Class<WebPair>;
};

export const webStreams = { ...usePackage<Classes>('web-streams') };

// The package has been minified.
for (const [name, value] of Object.entries(webStreams)) Object.defineProperty(value, 'name', { value: name });

export const {
  ReadableStream,
  ReadableStreamDefaultReader,
  ReadableStreamBYOBReader,
  ReadableStreamBYOBRequest,
  ReadableByteStreamController,
  ReadableStreamDefaultController,
  TransformStream,
  TransformStreamDefaultController,
  WritableStream,
  WritableStreamDefaultWriter,
  WritableStreamDefaultController,
  ByteLengthQueuingStrategy,
  CountQueuingStrategy,
} = webStreams;

for (const name of ['TextEncoderStream', 'TextDecoderStream', 'CompressionStream', 'DecompressionStream'] as const) {
  defineLazily(webStreams, { [name]: () => require<typeof import('./transforms')>('./transforms')[name] });
}
