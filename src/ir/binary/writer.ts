/** Writes the records that format.ts describes. */
import { FIXED_CONSTANTS } from '../builder';
import type { Block, Constant, Edge, IrFunction } from '../ir';
import { BlockBit, ConstantCode, FunctionBit } from './format';
import { encodeText } from './text';

/** Writes a constant, with its code, if it refers to something outside the record. Tells whether it did. */
export type ReferenceWriter = (writer: Writer, constant: Constant) => boolean;

const FIRST_CAPACITY = 1024;
const MAX_INTEGER_SIZE = 5;
const WIDE_CHARACTER = /[^\0-\xff]/;

export class Writer {
  length = 0;
  private buffer = new Uint8Array(FIRST_CAPACITY);
  /** That of the last instruction, since each is written as a difference. */
  private position = 0;

  constructor(
    private readonly reference: ReferenceWriter,
    private readonly keepsPositions: boolean,
  ) {}

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  integer(value: number): void {
    if (this.length + MAX_INTEGER_SIZE > this.buffer.length) this.grow(MAX_INTEGER_SIZE);
    let rest = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.buffer[this.length++] = (rest & 0x7f) | 0x80;
    this.buffer[this.length++] = rest;
  }

  integers(...values: number[]): void {
    for (let i = 0; i < values.length; i++) this.integer(values[i]);
  }

  /** Its size in bytes, negated if it takes two for each character, and then the bytes. */
  string(text: string): void {
    const isWide = WIDE_CHARACTER.test(text);
    const size = isWide ? 2 * text.length : text.length;
    this.integer(isWide ? -size : size);
    if (this.length + size > this.buffer.length) this.grow(size);
    this.length = encodeText(text, this.buffer, this.length, isWide);
  }

  function(ir: IrFunction): void {
    const { constants, blocks } = ir;
    const bits =
      (ir.readsArguments ? FunctionBit.ReadsArguments : 0) |
      (ir.suspends ? FunctionBit.Suspends : 0) |
      (this.keepsPositions ? FunctionBit.HasPositions : 0);
    this.position = 0;
    this.integers(bits, ir.slotCount, ir.instructionCount, constants.length - FIXED_CONSTANTS.length);
    for (let i = FIXED_CONSTANTS.length; i < constants.length; i++) this.constant(constants[i]);
    this.list(ir.slots);
    this.integer(blocks.length);
    for (let id = 0; id < blocks.length; id++) this.block(blocks[id]);
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(2 * this.buffer.length + needed);
    larger.set(this.buffer);
    this.buffer = larger;
  }

  private list(values: readonly number[]): void {
    this.integer(values.length);
    for (let i = 0; i < values.length; i++) this.integer(values[i]);
  }

  private constant(constant: Constant): void {
    if (this.reference(this, constant)) return;
    switch (constant.kind) {
      case 'int32':
        return this.integers(ConstantCode.Int32, constant.value);
      case 'float64':
        return this.integers(ConstantCode.Float64, ...new Int32Array(Float64Array.of(constant.value).buffer));
      case 'string':
        this.integer(ConstantCode.String);
        return this.string(constant.value);
      case 'property':
        return this.integer(ConstantCode.Property);
      default:
        throw new Error(`A constant of kind ${constant.kind} cannot be written here`);
    }
  }

  private block({ isJoin, isLoopHeader, handler, loopDepth, parameters, live, instructions, edges }: Block): void {
    this.integer(
      (isJoin ? BlockBit.Join : 0) | (isLoopHeader ? BlockBit.LoopHeader : 0) | (handler ? BlockBit.HasHandler : 0),
    );
    this.integer(loopDepth);
    this.list(parameters);
    this.list(live);
    this.integer(instructions.length);
    for (let i = 0; i < instructions.length; i++) {
      const { op, result, operands, immediate, position, dead } = instructions[i];
      this.integer(op);
      this.integer(result);
      this.list(operands);
      this.integer(immediate);
      if (this.keepsPositions) this.integer(position - this.position);
      this.position = position;
      this.list(dead);
    }
    this.integer(edges.length);
    for (let i = 0; i < edges.length; i++) this.edge(edges[i]);
    if (handler !== undefined) this.edge(handler);
  }

  private edge({ target, operands, dead }: Edge): void {
    this.integer(target.id);
    this.list(operands);
    this.list(dead);
  }
}
