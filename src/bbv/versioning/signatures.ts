/**
 * Typed entry points for callees that the caller does not know, after Saleil and Feeley. Each list of argument types
 * that hot code passes to an unknown callee gets an index, up to a bound, and every FunctionInfo has a code offset at
 * each index. An offset starts as 0, which asks the host for one.
 */
import { at, Reg } from '../../asm';
import { Parameter } from '../../ir/ir';
import { CELLS, ENTRY_TABLE_SIZE } from '../../runtime/layout';
import { Types } from '../../runtime/tags';
import { Chunk } from '../backend/x64/code-space';
import { Generic, RECEIVER_REGISTERS, SCRATCH } from '../backend/x64/conventions';
import type { Compiler } from '../compiler';
import { Context } from '../context/context';
import { isOneType, Value } from '../context/value';
import { Tier, type CompiledFunction } from '../functions/compiled-function';
import { loadEntry } from '../ops/calls';
import { Tuning } from '../tables/switches';
import { assignRegisters, stubbedEntry, type Entry } from './entries';

export interface Signature {
  readonly index: number;
  /** Where its code offset is in a FunctionInfo. */
  readonly offset: number;
  /** The type and register of each input. The callee is in the same register as for a generic call. */
  readonly inputs: readonly Value[];
  /** The code that passes the inputs on to a function that has only a generic entry point, once that is needed. */
  adapter: number;
}

const TABLE_START = CELLS.FunctionInfo.size - 4 * ENTRY_TABLE_SIZE;

export class EntryTables {
  readonly signatures: Signature[] = [];
  private readonly adapters = new Chunk(false);

  constructor(private readonly compiler: Compiler) {}

  /** Undefined if the call should be a generic one. */
  signatureFor(inputs: readonly Value[]): Signature | undefined {
    const { compiler, signatures } = this;
    if (compiler.frame.root.tier !== Tier.Hot || inputs.length > Parameter.First + Tuning.MaxRegisterArguments)
      return undefined;
    const types = inputs.map((input): Types => (isOneType(input.types) ? input.types : Types.Any));
    const known = signatures.find((each) => each.inputs.map((input) => input.types).join() === types.join());
    if ((known === undefined && signatures.length === ENTRY_TABLE_SIZE) || !compiler.apply('entry-tables'))
      return undefined;
    if (known !== undefined) return known;
    const index = signatures.length;
    const facts = assignRegisters(types.map((each) => new Value(each)));
    return (signatures[index] = { index, offset: TABLE_START + 4 * index, inputs: facts, adapter: 0 });
  }

  /** The entry point of a function for a signature, or the code offset of the adapter if it can have none. */
  entryFor(fn: CompiledFunction, signature: Signature): Entry | number {
    const { compiler } = this;
    if (compiler.functions.lower(fn).tier === Tier.Cold) return (signature.adapter ||= this.emitAdapter(signature));
    return (fn.tableEntries[signature.index] ??= stubbedEntry(compiler, fn, signature.inputs));
  }

  isFilled(fn: CompiledFunction, { offset }: Signature): boolean {
    return this.compiler.heap.i32[(fn.info + offset) >>> 2] !== 0;
  }

  fill(fn: CompiledFunction, { offset }: Signature, address: number): void {
    this.compiler.heap.i32[(fn.info + offset) >>> 2] = address;
  }

  /** Makes the next call through each offset ask again. */
  clear(fn: CompiledFunction): void {
    for (const signature of this.signatures) this.fill(fn, signature, 0);
  }

  /** The caller has left room for the arguments on the stack. */
  private emitAdapter({ inputs }: Signature): number {
    const { compiler } = this;
    const { asm, code, registers, transfer } = compiler;
    code.open(this.adapters);
    compiler.listing.beginShared();
    registers.context = new Context();
    const start = asm.position;
    inputs.forEach((input, index) => {
      if (index >= Parameter.First) registers.storeBoxed(at(Reg.rsp, 8 * (1 + index - Parameter.First)), input);
      else if (index !== Parameter.Callee) transfer.toRegister(input, RECEIVER_REGISTERS[index], Types.Any);
    });
    transfer.run();
    asm.movImm32(Generic.Count, inputs.length - Parameter.First);
    loadEntry(compiler);
    asm.jumpIndirect(SCRATCH);
    code.close();
    return start;
  }
}
