/** https://nodejs.org/api/string_decoder.html */
import { ChunkJoiner, encodingNamed } from './encodings';
import { bytesOf } from './types';

export class StringDecoder {
  readonly encoding: string;
  readonly #joiner: ChunkJoiner;

  constructor(encoding?: string) {
    this.encoding = encodingNamed(encoding);
    this.#joiner = new ChunkJoiner(this.encoding);
  }

  #decode(chunk: ArrayBufferView | string, isLast: boolean): string {
    if (typeof chunk === 'string') return chunk;
    return engine.ask('decodeBytes', this.#joiner.take(bytesOf(chunk), isLast), this.encoding);
  }

  write(chunk: ArrayBufferView | string): string {
    return this.#decode(chunk, false);
  }

  end(chunk: ArrayBufferView | string = new Uint8Array(0)): string {
    return this.#decode(chunk, true);
  }
}

export const stringDecoderModule = { StringDecoder };
