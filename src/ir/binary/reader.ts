/** Reads the records that format.ts describes. */
import { EMPTY, FIXED_CONSTANTS, newBlock, NO_SLOTS } from '../builder';
import type { Block, Constant, Edge, IrFunction, Slot, ValueId } from '../ir';
import type { Op } from '../ops';
import { BlockBit, ConstantCode, FunctionBit } from './format';
import type { DecodeText } from './text';

/** Reads the rest of a constant that refers to something outside the record. */
export type ReferenceReader = (reader: Reader, code: ConstantCode) => Constant;

export class Reader {
  private hasPositions = false;
  private position = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private offset: number,
    private readonly decodeText: DecodeText,
    private readonly reference: ReferenceReader,
  ) {}

  integer(): number {
    let byte = this.bytes[this.offset++];
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      byte = this.bytes[this.offset++];
      value |= (byte & 0x7f) << shift;
    }
    return (value >>> 1) ^ -(value & 1);
  }

  string(): string {
    const size = this.integer();
    const start = this.offset;
    this.offset += Math.abs(size);
    return this.decodeText(this.bytes, start, this.offset, size < 0);
  }

  function(): IrFunction {
    const bits = this.integer();
    const slotCount = this.integer();
    const instructionCount = this.integer();
    this.hasPositions = (bits & FunctionBit.HasPositions) !== 0;
    const constants = FIXED_CONSTANTS.slice();
    for (let count = this.integer(); count > 0; count--) constants.push(this.constant());
    const slots = this.slots();
    const blocks: Block[] = [];
    for (let count = this.integer(); count > 0; count--) blocks.push(newBlock());
    for (let id = 0; id < blocks.length; id++) this.block(blocks, id);
    return {
      blocks,
      constants,
      slots,
      slotCount,
      instructionCount,
      readsArguments: (bits & FunctionBit.ReadsArguments) !== 0,
      suspends: (bits & FunctionBit.Suspends) !== 0,
    };
  }

  /** Nearly all are short, and an array that grows by `push` takes room for seventeen. */
  private list(): number[] {
    const count = this.integer();
    if (count === 0) return EMPTY;
    if (count === 1) return [this.integer()];
    if (count === 2) return [this.integer(), this.integer()];
    if (count === 3) return [this.integer(), this.integer(), this.integer()];
    const values = [this.integer(), this.integer(), this.integer(), this.integer()];
    while (values.length < count) values.push(this.integer());
    return values;
  }

  private slots(): readonly Slot[] {
    if (this.bytes[this.offset] !== 0) return this.list() as Slot[];
    this.offset++;
    return NO_SLOTS;
  }

  private constant(): Constant {
    const code = this.integer();
    switch (code) {
      case ConstantCode.Int32:
        return { kind: 'int32', value: this.integer() };
      case ConstantCode.Float64:
        return { kind: 'float64', value: new Float64Array(Int32Array.of(this.integer(), this.integer()).buffer)[0] };
      case ConstantCode.String:
        return { kind: 'string', value: this.string() };
      case ConstantCode.Property:
        return { kind: 'property', identity: {} };
      default:
        return this.reference(this, code);
    }
  }

  private block(blocks: readonly Block[], id: number): void {
    const block = blocks[id];
    const bits = this.integer();
    block.id = id;
    block.isJoin = (bits & BlockBit.Join) !== 0;
    block.isLoopHeader = (bits & BlockBit.LoopHeader) !== 0;
    block.loopDepth = this.integer();
    block.parameters = this.list() as ValueId[];
    block.live = this.slots();
    for (let count = this.integer(); count > 0; count--) {
      block.instructions.push({
        id: 0,
        op: this.integer() as Op,
        result: this.integer() as ValueId,
        operands: this.list(),
        immediate: this.integer(),
        position: this.hasPositions ? (this.position += this.integer()) : 0,
        dead: this.slots(),
      });
    }
    const edgeCount = this.integer();
    if (edgeCount > 0) block.edges = edgeCount === 1 ? [this.edge(blocks)] : [this.edge(blocks), this.edge(blocks)];
    if (bits & BlockBit.HasHandler) block.handler = this.edge(blocks);
  }

  private edge(blocks: readonly Block[]): Edge {
    return { target: blocks[this.integer()], operands: this.list(), dead: this.slots() };
  }
}
