/** Reads the file that format.ts describes, a function at a time. */
import { FIXED_CONSTANTS, newBlock, NO_SLOTS } from '../builder';
import type { Block, Constant, Edge, FunctionTemplate, IrFunction, Library, Slot, ValueId } from '../ir';
import type { Op } from '../ops';
import { BlockBit, CONSTANT_KINDS, FunctionBit, WORD_SIZE } from './format';
import type { Header } from './format';

class LibraryFunction implements FunctionTemplate {
  readonly name: string;
  readonly flags: number;
  readonly length: number;
  readonly expectedProperties = 0;
  readonly source = undefined;
  readonly start = 0;
  readonly end = 0;
  private ir: IrFunction | undefined = undefined;

  constructor(
    readonly libraryIndex: number,
    private readonly library: Library,
    private readonly bytes: Uint8Array,
    private offset: number,
  ) {
    this.name = this.string();
    this.flags = this.integer();
    this.length = this.integer();
  }

  lower(): IrFunction {
    return (this.ir ??= this.decode());
  }

  private decode(): IrFunction {
    const bits = this.integer();
    const slotCount = this.integer();
    const instructionCount = this.integer();
    const constants = FIXED_CONSTANTS.slice();
    for (let count = this.integer(); count > 0; count--) constants.push(this.constant());
    const slots = this.slots();
    const blocks: Block[] = [];
    for (let count = this.integer(); count > 0; count--) blocks.push(newBlock());
    for (let id = 0; id < blocks.length; id++) this.block(blocks, id);
    const readsArguments = (bits & FunctionBit.ReadsArguments) !== 0;
    return {
      blocks,
      constants,
      slots,
      slotCount,
      instructionCount,
      readsArguments,
      suspends: (bits & FunctionBit.Suspends) !== 0,
    };
  }

  private integer(): number {
    let byte = this.bytes[this.offset++];
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      byte = this.bytes[this.offset++];
      value |= (byte & 0x7f) << shift;
    }
    return (value >>> 1) ^ -(value & 1);
  }

  private list(values: number[]): number[] {
    for (let count = this.integer(); count > 0; count--) values.push(this.integer());
    return values;
  }

  private slots(): readonly Slot[] {
    if (this.bytes[this.offset] !== 0) return this.list([]) as Slot[];
    this.offset++;
    return NO_SLOTS;
  }

  private string(): string {
    return String.fromCharCode.apply(undefined, this.list([]));
  }

  private constant(): Constant {
    const kind = CONSTANT_KINDS[this.integer()];
    switch (kind) {
      case 'int32':
        return { kind, value: this.integer() };
      case 'float64':
        return { kind, value: new Float64Array(Int32Array.of(this.integer(), this.integer()).buffer)[0] };
      case 'string':
        return { kind, value: this.string() };
      case 'function':
        return { kind, template: this.library.template(this.integer()) };
      case 'internalSlot':
        return { kind, index: this.integer() };
      default:
        return { kind: 'property', identity: {} };
    }
  }

  private block(blocks: readonly Block[], id: number): void {
    const block = blocks[id];
    const bits = this.integer();
    block.id = id;
    block.isJoin = (bits & BlockBit.Join) !== 0;
    block.isLoopHeader = (bits & BlockBit.LoopHeader) !== 0;
    block.loopDepth = this.integer();
    this.list(block.parameters);
    block.live = this.slots();
    for (let count = this.integer(); count > 0; count--) {
      block.instructions.push({
        id: 0,
        op: this.integer() as Op,
        result: this.integer() as ValueId,
        operands: this.list([]),
        immediate: this.integer(),
        position: 0,
        dead: this.slots(),
      });
    }
    for (let count = this.integer(); count > 0; count--) block.edges.push(this.edge(blocks));
    if (bits & BlockBit.HasHandler) block.handler = this.edge(blocks);
  }

  private edge(blocks: readonly Block[]): Edge {
    return { target: blocks[this.integer()], operands: this.list([]), dead: this.slots() };
  }
}

function indexIn(table: Readonly<Record<string, number>>, name: string, what: string): number {
  const index: unknown = table[name];
  if (typeof index !== 'number') throw new Error(`The library exports no ${what} named ${name}`);
  return index;
}

export function decodeLibrary(bytes: Uint8Array): Library {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const offsets = WORD_SIZE + buffer.readUInt32LE(0);
  const { functions, variables, ...header } = JSON.parse(buffer.toString('utf8', WORD_SIZE, offsets)) as Header;
  const templates = new Array<FunctionTemplate | undefined>(header.functionCount);
  const library: Library = {
    ...header,
    template: (index) =>
      (templates[index] ??= new LibraryFunction(
        index,
        library,
        buffer,
        buffer.readUInt32LE(offsets + index * WORD_SIZE),
      )),
    functionIndex: (name) => indexIn(functions, name, 'function'),
    variableIndex: (name) => indexIn(variables, name, 'variable'),
  };
  return library;
}
