/** Writes the file that format.ts describes. */
import { FIXED_CONSTANTS } from '../builder';
import type { Block, Constant, Edge, FunctionTemplate } from '../ir';
import { BlockBit, CONSTANT_KINDS, FunctionBit, WORD_SIZE } from './format';
import type { Header } from './format';

class Writer {
  readonly bytes: number[] = [];

  function(template: FunctionTemplate): void {
    this.string(template.name);
    this.integers(template.flags, template.length);
    const ir = template.lower();
    const bits = (ir.readsArguments ? FunctionBit.ReadsArguments : 0) | (ir.suspends ? FunctionBit.Suspends : 0);
    const constants = ir.constants.slice(FIXED_CONSTANTS.length);
    this.integers(bits, ir.slotCount, ir.instructionCount, constants.length);
    for (const constant of constants) this.constant(constant);
    this.list(ir.slots);
    this.integers(ir.blocks.length);
    for (const block of ir.blocks) this.block(block);
  }

  private integers(...values: number[]): void {
    for (const value of values) {
      let rest = ((value << 1) ^ (value >> 31)) >>> 0;
      for (; rest >= 0x80; rest >>>= 7) this.bytes.push((rest & 0x7f) | 0x80);
      this.bytes.push(rest);
    }
  }

  private list(values: readonly number[]): void {
    this.integers(values.length);
    for (const value of values) this.integers(value);
  }

  private string(text: string): void {
    this.list(Array.from({ length: text.length }, (_, i) => text.charCodeAt(i)));
  }

  private constant(constant: Constant): void {
    this.integers(CONSTANT_KINDS.indexOf(constant.kind));
    switch (constant.kind) {
      case 'int32':
        return this.integers(constant.value);
      case 'float64':
        return this.integers(...new Int32Array(Float64Array.of(constant.value).buffer));
      case 'string':
        return this.string(constant.value);
      case 'function':
        return this.integers(constant.template.libraryIndex);
      case 'internalSlot':
        return this.integers(constant.index);
    }
  }

  private block({ isJoin, isLoopHeader, handler, loopDepth, parameters, live, instructions, edges }: Block): void {
    const bits =
      (isJoin ? BlockBit.Join : 0) | (isLoopHeader ? BlockBit.LoopHeader : 0) | (handler ? BlockBit.HasHandler : 0);
    this.integers(bits, loopDepth);
    this.list(parameters);
    this.list(live);
    this.integers(instructions.length);
    for (const { op, result, operands, immediate, dead } of instructions) {
      this.integers(op, result);
      this.list(operands);
      this.integers(immediate);
      this.list(dead);
    }
    this.integers(edges.length);
    for (const edge of edges) this.edge(edge);
    if (handler !== undefined) this.edge(handler);
  }

  private edge({ target, operands, dead }: Edge): void {
    this.integers(target.id);
    this.list(operands);
    this.list(dead);
  }
}

export function encodeLibrary(header: Header, templates: readonly FunctionTemplate[]): Uint8Array {
  const json = Buffer.from(JSON.stringify(header));
  const length = Uint32Array.of(json.length);
  const start = WORD_SIZE + json.length + templates.length * WORD_SIZE;
  const writer = new Writer();
  const offsets = Uint32Array.from(templates, (template) => {
    const offset = start + writer.bytes.length;
    writer.function(template);
    return offset;
  });
  return Buffer.concat([
    new Uint8Array(length.buffer),
    json,
    new Uint8Array(offsets.buffer),
    Uint8Array.from(writer.bytes),
  ]);
}
