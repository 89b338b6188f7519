/** https://w3c.github.io/FileAPI/ */
import { decode, encode } from '../encodings';
import { invalidValue, requireArguments, requireObject, wrongType } from '../errors';
import { bytesOf, isObject } from '../types';
import { presentAsInterface } from './event-target';

/** Undefined for what is no Blob. */
export let bytesOfBlob: (value: unknown) => Uint8Array | undefined;

function bytesOfPart(part: unknown, endings: unknown): Uint8Array {
  if (ArrayBuffer.isView(part) || engine.brandOf(part) === 'ArrayBuffer') return bytesOf(part as ArrayBuffer);
  return bytesOfBlob(part) ?? encode(endings === 'native' ? `${part}`.replaceAll('\r\n', '\n') : `${part}`, 'utf8');
}

export class Blob {
  readonly #bytes: Uint8Array;
  readonly #type: string;

  static {
    bytesOfBlob = (value) => (isObject(value) && #bytes in value ? (value as Blob).#bytes : undefined);
  }

  constructor(sources: unknown = [], options: unknown = {}) {
    if (!isObject(sources) || !(Symbol.iterator in sources)) throw wrongType('sources', 'a sequence', sources);
    requireObject('options', options ?? {});
    const { type = '', endings = 'transparent' } = (options ?? {}) as Members;
    if (endings !== 'transparent' && endings !== 'native') throw invalidValue('options.endings', endings);
    const parts = Array.from(sources as unknown as Iterable<unknown>, (part) => bytesOfPart(part, endings));
    this.#bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    parts.reduce((offset, part) => (this.#bytes.set(part, offset), offset + part.length), 0);
    this.#type = /^[ -~]*$/.test(`${type}`) ? `${type}`.toLowerCase() : '';
  }

  get size(): number {
    return this.#bytes.length;
  }

  get type(): string {
    return this.#type;
  }

  slice(start?: number, end?: number, type: unknown = ''): Blob {
    return new Blob([this.#bytes.subarray(start, end)], { type });
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return this.#bytes.slice().buffer;
  }

  async bytes(): Promise<Uint8Array> {
    return this.#bytes.slice();
  }

  async text(): Promise<string> {
    return decode(this.#bytes, 'utf8').replace(/^\ufeff/, '');
  }

  stream(): object {
    const bytes = this.#bytes.slice();
    const start = (controller: Record<string, Callback>) => {
      if (bytes.length > 0) controller.enqueue(bytes);
      controller.close();
    };
    return new (require<typeof import('./streams')>('./streams').ReadableStream)({ type: 'bytes', start });
  }
}

export class File extends Blob {
  readonly #name: string;
  readonly #lastModified: number;

  constructor(sources: unknown, name: unknown, options?: Members) {
    requireArguments(arguments.length, 'fileBits', 'fileName');
    super(sources, options);
    this.#name = `${name}`.toWellFormed();
    this.#lastModified = options?.lastModified === undefined ? Date.now() : Number(options.lastModified) || 0;
  }

  get name(): string {
    return this.#name;
  }

  get lastModified(): number {
    return this.#lastModified;
  }
}

presentAsInterface(Blob, ['size', 'type']);
presentAsInterface(File, ['size', 'type', 'name', 'lastModified']);
