/**
 * The code region. Its lower half holds inline code, in a chunk for each function, so that a function's blocks stay
 * together however late they are compiled. Its upper half holds stubs, slow paths and constants.
 */
import { Assembler, at } from '../asm';
import type { Address } from '../asm';
import { CODE_SIZE } from '../runtime/layout';
import { TAG_NAMES } from '../runtime/tags';
import type { Tag } from '../runtime/tags';
import { HEAP, tagWord } from './conventions';

export const OUTLINED_START = CODE_SIZE / 2;
const LIBRARY_AREA_SIZE = 32 << 20;
const FIRST_CHUNK_SIZE = 256;
const MAX_CHUNK_SIZE = 16384;

export class CodeSpaceExhausted extends Error {
  constructor() {
    super('The code region is full');
  }
}

export class Chunk {
  position = 0;
  limit = 0;
  nextSize = FIRST_CHUNK_SIZE;
  /** A broken bet overwrites the code up to here with a jump, so nothing else may jump into it. */
  protectedEnd = 0;

  constructor(readonly isLibrary: boolean) {}
}

export class CodeSpace {
  readonly inline: Assembler;
  readonly outlined: Assembler;
  /** For writing over old code. */
  readonly patcher: Assembler;
  /** Masks of 128 bits for a double's sign. */
  readonly signBit = at(HEAP, OUTLINED_START - CODE_SIZE);
  readonly allButSignBit = this.signBit.plus(16);
  /** Told of each stretch of inline code when it is complete. */
  onInlineCode: (start: number, end: number) => void = () => undefined;
  /** The library's chunks lie apart from the user's, so that the build can save them alone. */
  readonly libraryArea = { top: 0, end: LIBRARY_AREA_SIZE };
  private readonly userArea = { top: LIBRARY_AREA_SIZE, end: OUTLINED_START };
  private chunk = new Chunk(true);
  private pieceStart = 0;
  private readonly doubles = new Map<number, Address>();
  private readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.inline = new Assembler(bytes, (size) => this.extend(size));
    this.outlined = new Assembler(bytes, () => {
      throw new CodeSpaceExhausted();
    });
    this.patcher = new Assembler(bytes);
    this.outlined.position = OUTLINED_START;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (const word of [0, 0x8000_0000, 0, 0, -1, 0x7fff_ffff, 0, 0]) this.outlined.word(word);
    for (let tag = 0; tag < TAG_NAMES.length; tag++) {
      this.outlined.word(0);
      this.outlined.word(tagWord(tag));
    }
  }

  /** Where a boxed value with this tag and no payload can be read. */
  tagBits(tag: Tag): Address {
    return at(HEAP, OUTLINED_START + 32 + 8 * tag - CODE_SIZE);
  }

  /** Goes on writing in this chunk, or in a new one if fewer than `room` bytes are left. */
  open(chunk: Chunk, room = 64): void {
    const area = this.areaOf(chunk);
    if (chunk.position + room > chunk.limit && chunk.limit !== area.top) {
      chunk.position = chunk.limit = chunk.protectedEnd = area.top;
    }
    this.reopen(chunk, chunk.position);
    this.inline.reserve(8);
  }

  /** Goes on writing at a position that earlier code falls through to. */
  reopen(chunk: Chunk, position: number): void {
    this.chunk = chunk;
    this.inline.position = this.pieceStart = position;
    this.inline.limit = chunk.limit;
  }

  close(): void {
    this.chunk.position = this.inline.position;
    this.onInlineCode(this.pieceStart, this.inline.position);
  }

  /** Where this double can be read. */
  double(value: number): Address {
    const known = value === 0 ? undefined : this.doubles.get(value);
    if (known !== undefined) return known;
    this.outlined.reserve(24);
    const position = (this.outlined.position + 7) & ~7;
    this.view.setFloat64(position, value, true);
    if (Number.isNaN(value)) this.view.setBigUint64(position, 0x7ff8_0000_0000_0000n, true);
    this.outlined.position = position + 8;
    const address = at(HEAP, position - CODE_SIZE);
    this.doubles.set(value, address);
    return address;
  }

  private areaOf({ isLibrary }: Chunk): { top: number; end: number } {
    return isLibrary ? this.libraryArea : this.userArea;
  }

  private extend(needed: number): void {
    const { chunk, inline } = this;
    const area = this.areaOf(chunk);
    const size = Math.max(chunk.nextSize, (needed + 127) & ~63);
    if (area.top + size > area.end) throw new CodeSpaceExhausted();
    if (chunk.limit !== area.top) {
      // The last instruction left room for this jump.
      inline.patchJump(inline.position, area.top);
      this.onInlineCode(this.pieceStart, inline.position + 5);
      inline.position = this.pieceStart = area.top;
    }
    chunk.nextSize = Math.min(chunk.nextSize * 2, MAX_CHUNK_SIZE);
    inline.limit = chunk.limit = area.top += size;
  }
}
