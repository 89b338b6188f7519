/** The machine that the compiler compiles for, as it sees that from a machine of its own. */
import { textOfUnits } from '../../ir/binary/text';
import type { CheckPattern } from '../../ir/patterns';
import {
  CARDS_OFFSET,
  CARDS_SIZE,
  CODE_SIZE,
  Heap,
  HEAP_SIZE,
  Kind,
  MachineAddresses,
  type FrameMapper,
  type HeapHost,
  type MachineView,
  type Stop,
} from '../../runtime/view';

/** src/library/host/compiler.ts defines it. */
declare const compilerHost: {
  /** It has the indexing of a typed array, and those methods of one and of a DataView that the compiler uses. */
  view<View>(kind: number, address: number, length: number): View;
  callNative(index: number): Stop;
  checkPattern: CheckPattern;
  now(): number;
};

export const { view: viewOf, checkPattern, now } = compilerHost;

function unused(): never {
  throw new Error('The compiler has no use for BigInts');
}

class ClientHost implements HeapHost {
  readonly callNative = compilerHost.callNative;
  readonly readBigInt = unused;
  readonly newBigInt = unused;

  constructor(
    private readonly u8: Uint8Array,
    private readonly u16: Uint16Array,
  ) {}

  faultReason(): string {
    return 'a helper has found a fault';
  }

  readText(start: number, end: number, isWide: boolean): string {
    const units: number[] = [];
    for (let at = start; at < end; at += isWide ? 2 : 1) units.push(isWide ? this.u16[at >>> 1] : this.u8[at]);
    return textOfUnits(units);
  }

  writeText(text: string, start: number, isWide: boolean): void {
    if (isWide)
      for (let index = 0; index < text.length; index++) this.u16[(start >>> 1) + index] = text.charCodeAt(index);
    else for (let index = 0; index < text.length; index++) this.u8[start + index] = text.charCodeAt(index);
  }
}

export class Client extends MachineAddresses implements MachineView {
  readonly code: Uint8Array;
  readonly codeData: DataView;
  readonly codeWords: Int32Array;
  readonly stack: DataView;
  frameMapper: FrameMapper | undefined = undefined;

  constructor(heapAddress: number, writableCode: number, stackSize: number) {
    super(heapAt(heapAddress), heapAddress, stackSize);
    this.code = viewOf(Kind.ForeignUint8, writableCode, CODE_SIZE);
    this.codeData = viewOf(Kind.ForeignUint8, writableCode, CODE_SIZE);
    this.codeWords = viewOf(Kind.ForeignInt32, writableCode, CODE_SIZE / Int32Array.BYTES_PER_ELEMENT);
    this.stack = viewOf(Kind.ForeignUint8, this.stackBottom, stackSize);
  }
}

function heapAt(address: number): Heap {
  const u8 = viewOf<Uint8Array>(Kind.ForeignUint8, address, HEAP_SIZE);
  const u16 = viewOf<Uint16Array>(Kind.ForeignUint16, address, HEAP_SIZE / Uint16Array.BYTES_PER_ELEMENT);
  return new Heap(new ClientHost(u8, u16), {
    u8,
    u16,
    i32: viewOf(Kind.ForeignInt32, address, HEAP_SIZE / Int32Array.BYTES_PER_ELEMENT),
    u32: viewOf(Kind.ForeignUint32, address, HEAP_SIZE / Uint32Array.BYTES_PER_ELEMENT),
    f64: viewOf(Kind.ForeignFloat64, address, HEAP_SIZE / Float64Array.BYTES_PER_ELEMENT),
    cards: viewOf(Kind.ForeignUint8, address + CARDS_OFFSET, CARDS_SIZE),
  });
}
