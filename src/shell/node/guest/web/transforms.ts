/** The web's streams that encode, decode and compress. */
import { coreExports } from '../core';
import { invalidValue } from '../errors';
import type { Duplex } from '../stream';
import { presentAsInterface } from './event-target';
import { TransformStream, type WebPair } from './streams';
import { TextDecoder, TextEncoder } from './text-coding';

interface Controller {
  enqueue(chunk: unknown): void;
}

const COMPRESSORS: Record<string, [compress: string, decompress: string] | undefined> = {
  gzip: ['Gzip', 'Gunzip'],
  deflate: ['Deflate', 'Inflate'],
  'deflate-raw': ['DeflateRaw', 'InflateRaw'],
};

class Pair {
  readonly #pair: WebPair;

  constructor(pair: WebPair) {
    this.#pair = pair;
  }

  get readable(): object {
    return this.#pair.readable;
  }

  get writable(): object {
    return this.#pair.writable;
  }
}

/** `convert` is given no chunk at the end. An empty result is not passed on. */
function converting(convert: (chunk?: [unknown]) => { length: number }): WebPair {
  const pass = (result: { length: number }, controller: Controller) => result.length > 0 && controller.enqueue(result);
  return new TransformStream({
    transform: (chunk: unknown, controller: Controller) => pass(convert([chunk]), controller),
    flush: (controller: Controller) => pass(convert(), controller),
  });
}

export class TextEncoderStream extends Pair {
  constructor() {
    const encoder = new TextEncoder();
    let leadSurrogate = '';
    super(
      converting((chunk) => {
        const text = leadSurrogate + (chunk ? `${chunk[0]}` : '');
        leadSurrogate = chunk && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        return encoder.encode(text.slice(0, text.length - leadSurrogate.length));
      }),
    );
  }

  get encoding(): string {
    return 'utf-8';
  }
}

export class TextDecoderStream extends Pair {
  readonly #decoder: TextDecoder;

  constructor(encoding?: unknown, options?: Members) {
    const decoder = new TextDecoder(encoding, options);
    super(converting((chunk) => (chunk ? decoder.decode(chunk[0] as Uint8Array, { stream: true }) : decoder.decode())));
    this.#decoder = decoder;
  }

  get encoding(): string {
    return this.#decoder.encoding;
  }

  get fatal(): boolean {
    return this.#decoder.fatal;
  }

  get ignoreBOM(): boolean {
    return this.#decoder.ignoreBOM;
  }
}

function compressing(format: unknown, direction: 0 | 1): WebPair {
  if (!Object.hasOwn(COMPRESSORS, `${format}`)) throw invalidValue('format', format);
  const stream = coreExports<Record<string, () => Duplex>>('zlib')[`create${COMPRESSORS[`${format}`]![direction]}`]();
  return require<typeof import('../stream/web')>('../stream/web').duplexToWeb(stream);
}

export class CompressionStream extends Pair {
  constructor(format: unknown) {
    super(compressing(format, 0));
  }
}

export class DecompressionStream extends Pair {
  constructor(format: unknown) {
    super(compressing(format, 1));
  }
}

for (const type of [TextEncoderStream, TextDecoderStream, CompressionStream, DecompressionStream]) {
  presentAsInterface(type, ['readable', 'writable']);
}
