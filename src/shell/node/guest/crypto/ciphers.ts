/** https://nodejs.org/api/crypto.html#class-cipher and #class-decipher. The host keeps their state. */
import type { CipherMethod } from '../../protocol/coding-protocol';
import { adopt, type Buffer } from '../buffer';
import { HostHandle } from '../host-handle';
import { inheritTransformLazily } from '../stream/lazy-transform';
import { StringDecoder } from '../string-decoder';
import { KeyObject } from './keys';

class CipherBase {
  readonly #handle: HostHandle;
  #decoder: StringDecoder | undefined;

  constructor(algorithm: unknown, key: unknown, iv: unknown, options?: Members) {
    const { encoding, authTagLength } = options ?? {};
    const bytes = [
      KeyObject.bytesOf(key, encoding),
      iv === null ? null : KeyObject.bytesOf(iv, encoding, 'iv'),
    ] as const;
    const deciphers = this instanceof Decipheriv;
    this.#handle = new HostHandle(engine.ask('openCipher', deciphers, algorithm, ...bytes, authTagLength));
  }

  update(data: unknown, inputEncoding?: unknown, outputEncoding?: unknown): Buffer | string {
    const bytes = this.#use(
      'update',
      KeyObject.bytesOf(data, inputEncoding === 'buffer' ? undefined : inputEncoding, 'data'),
    );
    return this.#decoderFor(outputEncoding)?.write(bytes) ?? bytes;
  }

  final(outputEncoding?: unknown): Buffer | string {
    const bytes = this.#use('final');
    return this.#decoderFor(outputEncoding)?.end(bytes) ?? bytes;
  }

  setAutoPadding(pads: unknown = true): this {
    this.#use('setAutoPadding', Boolean(pads));
    return this;
  }

  setAAD(data: unknown, options?: Members): this {
    this.#use('setAAD', KeyObject.bytesOf(data, options?.encoding, 'aadbuf'), {
      plaintextLength: options?.plaintextLength,
    });
    return this;
  }

  getAuthTag(): Buffer {
    return this.#use('getAuthTag');
  }

  setAuthTag(tag: unknown, encoding?: unknown): this {
    this.#use('setAuthTag', KeyObject.bytesOf(tag, encoding, 'buffer'));
    return this;
  }

  _transform(chunk: unknown, encoding: unknown, done: Callback): void {
    done(null, this.update(chunk, encoding));
  }

  _flush(done: Callback): void {
    let last: unknown;
    try {
      last = this.final();
    } catch (error) {
      return void done(error);
    }
    done(null, last);
  }

  #use(method: CipherMethod, ...values: unknown[]): Buffer {
    return adopt(engine.ask('useCipher', this.#handle.number, method, ...values));
  }

  #decoderFor(encoding: unknown): StringDecoder | undefined {
    return !encoding || encoding === 'buffer' ? undefined : (this.#decoder ??= new StringDecoder(encoding));
  }
}

inheritTransformLazily(CipherBase.prototype);

export class Cipheriv extends CipherBase {}
export class Decipheriv extends CipherBase {}
