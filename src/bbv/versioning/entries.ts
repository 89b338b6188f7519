/** Entry points: one for callers that know nothing, and one for each set of argument types that known callers pass. */
import { Alu, at, Condition, Reg } from '../../asm';
import { NO_SLOT, Parameter } from '../../ir/ir';
import { Offset, State } from '../../runtime/layout';
import { NO_REF, Tag, Types } from '../../runtime/tags';
import { ExitKind } from '../backend/exit-table';
import {
  FIRST_ARGUMENT,
  FLOAT_REGISTERS,
  GENERAL_REGISTERS,
  Generic,
  RECEIVER_REGISTERS,
  SCRATCH,
  stateAddress,
} from '../backend/x64/conventions';
import { startColdFunction } from '../cold/flow';
import type { Compiler } from '../compiler';
import { Context } from '../context/context';
import { Loss, lossOf, versionedTypes, weaken } from '../context/facts';
import { Origin, Value } from '../context/value';
import { Tier, type CompiledFunction } from '../functions/compiled-function';
import { UNDEFINED } from '../functions/function-table';
import { InlineFrame, UNKNOWN_COUNT, type Outcome } from '../functions/inline-frame';
import { countRun } from '../functions/tiers';
import { describeContext } from '../observe/listing';
import { Tuning } from '../tables/switches';
import { enterBlock } from './choice';

/** A frame grows with no further check, into the slack below the limit. One that may outgrow this checks for all of it. */
const UNCHECKED_SLOTS = 1024;

export class Entry {
  isCompiled = false;

  constructor(
    readonly fn: CompiledFunction,
    /** The facts and register of the callee, `this`, `new.target` and each argument that the code uses. */
    readonly inputs: readonly (Value | undefined)[] | undefined,
    /** Its code, or while it has none that is current, a stub that compiles it. */
    public address: number,
  ) {}
}

export function stubbedEntry(compiler: Compiler, fn: CompiledFunction, inputs: Entry['inputs']): Entry {
  const entry = new Entry(fn, inputs, compiler.code.outlined.position);
  compiler.emitExit(compiler.code.outlined, { kind: ExitKind.Link, entry });
  return entry;
}

export function genericEntry(compiler: Compiler, fn: CompiledFunction): Entry {
  return (fn.genericEntry ??= stubbedEntry(compiler, fn, undefined));
}

/** The entry point for these inputs. It pads them with undefined, or cuts them, to the count that the entry takes. */
export function chooseEntry(compiler: Compiler, fn: CompiledFunction, inputs: Value[]): Entry {
  const { ir } = fn;
  const { parameters } = ir.blocks[0];
  const count = ir.readsArguments ? inputs.length : parameters.length;
  if (fn.tier === Tier.Cold || count > Parameter.First + Tuning.MaxRegisterArguments) return genericEntry(compiler, fn);
  while (inputs.length < count) inputs.push(Value.of(UNDEFINED));
  const { maxVersions } = compiler.options;
  if (!compiler.switches['entry-versions'] || maxVersions === 0) return plainEntry(compiler, fn, count);
  const facts = describeInputs(fn, count, (index) => entryFacts(compiler, fn, inputs[index], index));
  const { entry, loss } = findClosest(compiler, fn.entries, facts);
  if (loss === 0) return entry as Entry;
  const isLast = fn.entries.length === maxVersions - 1 && maxVersions > 2;
  if (isLast && loss < Loss.Conversion) return entry as Entry;
  if (fn.entries.length < maxVersions && compiler.apply('entry-versions')) {
    // The last entry point is for what all the others share.
    for (const { inputs: other = [] } of isLast ? fn.entries : []) {
      if (other.length === count)
        facts.forEach((input, index) => input && weaken(compiler, input, other[index] as Value));
    }
    return addEntry(compiler, fn, facts);
  }
  return loss < Loss.Conversion ? (entry as Entry) : plainEntry(compiler, fn, count);
}

function describeInputs(
  fn: CompiledFunction,
  count: number,
  describe: (index: number) => Value,
): (Value | undefined)[] {
  const { blocks, readsArguments, slots } = fn.ir;
  const facts: (Value | undefined)[] = [];
  for (let index = 0; index < count; index++) {
    const isUsed = (readsArguments && index >= Parameter.First) || slots[blocks[0].parameters[index]] !== NO_SLOT;
    facts.push(isUsed ? describe(index) : undefined);
  }
  return facts;
}

/** The entry point that takes its inputs in registers, but knows nothing of them. */
export function plainEntry(compiler: Compiler, fn: CompiledFunction, count: number): Entry {
  return (fn.plainEntries[count] ??= newEntry(
    compiler,
    fn,
    describeInputs(fn, count, () => new Value(Types.Any)),
  ));
}

function addEntry(compiler: Compiler, fn: CompiledFunction, facts: (Value | undefined)[]): Entry {
  const entry = newEntry(compiler, fn, facts);
  fn.entries.push(entry);
  return entry;
}

function newEntry(compiler: Compiler, fn: CompiledFunction, facts: (Value | undefined)[]): Entry {
  return stubbedEntry(compiler, fn, assignRegisters(facts));
}

export function assignRegisters<T extends Value | undefined>(facts: T[]): T[] {
  let generals = 0;
  let floats = 0;
  for (const input of facts) {
    if (input === undefined || input.constant !== undefined) continue;
    input.register = input.types === Types.Float64 ? FLOAT_REGISTERS[floats++] : GENERAL_REGISTERS[generals++];
  }
  return facts;
}

function entryFacts(compiler: Compiler, fn: CompiledFunction, input: Value, index: number): Value {
  const facts = new Value(versionedTypes(compiler, input.types));
  // Shapes and functions may take half of the entry points. The rest are kept for types.
  const hasRoom = fn.entries.length <= compiler.options.maxVersions / 2 + 1;
  if (index === Parameter.Callee || fn.isLibrary) return facts;
  const mayKeep = (fact: 'shape' | 'info'): boolean =>
    hasRoom || fn.entries.some((entry) => entry.inputs?.[index]?.[fact] === input[fact]);
  if (input.info !== NO_REF) {
    if (mayKeep('info') && compiler.apply('method-identity')) facts.info = input.info;
  } else if (input.knownShape !== NO_REF && mayKeep('shape') && compiler.apply('entry-shapes')) {
    facts.shape = input.shape;
  }
  return facts;
}

function findClosest(
  compiler: Compiler,
  entries: readonly Entry[],
  facts: readonly (Value | undefined)[],
): { entry: Entry | undefined; loss: number } {
  let closest: Entry | undefined;
  let lowest: number = Loss.Incompatible;
  for (const entry of entries) {
    const inputs = entry.inputs as readonly (Value | undefined)[];
    let loss = inputs.length === facts.length ? 0 : Loss.Incompatible;
    for (let index = 0; index < inputs.length && loss < lowest; index++) {
      const wanted = inputs[index];
      if (wanted !== undefined) loss += lossOf(compiler, facts[index] as Value, wanted);
    }
    if (loss < lowest) {
      closest = entry;
      lowest = loss;
    }
  }
  return { entry: closest, loss: lowest };
}

/** Names the inputs of a call in the callee's frame. */
export function bindInputs(context: Context, frame: InlineFrame, inputs: readonly (Value | undefined)[]): void {
  const { ir } = frame.fn;
  const { parameters } = ir.blocks[0];
  for (let index = 0; index < parameters.length; index++) {
    const slot = ir.slots[parameters[index]];
    if (slot !== NO_SLOT) context.bind(frame.base + slot, inputs[index] ?? Value.of(UNDEFINED));
  }
  if (!ir.readsArguments) return;
  for (let index = 0; index < frame.argumentCount; index++) {
    context.bind(frame.firstArgument + index, inputs[Parameter.First + index]);
  }
}

/** Compiles an entry point that the guest has just called, and links the call that ends at `callEnd` to it. */
export function compileEntry(compiler: Compiler, entry: Entry, callEnd: number | undefined): void {
  const { fn, inputs } = entry;
  const { ir } = compiler.functions.lower(fn);
  const count = !ir.readsArguments || inputs === undefined ? UNKNOWN_COUNT : inputs.length - Parameter.First;
  const frame = (fn.roots[count + 1] ??= new InlineFrame(fn, count));
  const context = new Context();
  compiler.tallies.stubHits++;
  // Hot code should not run into the end of its chunk in the middle of a loop.
  compiler.code.open(fn.chunk, fn.tier === Tier.Hot ? fn.chunk.nextSize / 2 : undefined);
  compiler.begin(frame, ir.blocks[0], 0, context);
  entry.address = compiler.asm.position;
  entry.isCompiled = true;
  if (callEnd !== undefined) compiler.asm.retarget(callEnd, entry.address);
  if (fn.tier === Tier.Cold) startColdFunction(compiler);
  else startVersionedFunction(compiler, inputs);
  compiler.run();
}

function startVersionedFunction(compiler: Compiler, inputs: Entry['inputs']): void {
  const { context, frame } = compiler;
  const { fn } = frame;
  emitVersionedPrologue(compiler);
  if (inputs === undefined) {
    receiveGenerically(compiler, frame);
  } else {
    const received = inputs.map((input) => input && receive(compiler, input));
    bindInputs(context, frame, received);
    // A call through a table passes inputs that the function may not use.
    for (const value of received) if (value?.uses === 0) context.displace(value);
  }
  countRun(compiler, fn);
  if (compiler.listing.wantsNotes) compiler.listing.note(`entry: ${describeContext(context)}`);
  compiler.log?.startVersion(undefined);
  compiler.startSegment(compiler.here(startFunction));
  startFunction(compiler, fn.ir.blocks[0].instructions[0], true, 0);
}

/** Makes a frame, and checks that the stack has room for it and for as many more as it may grow by. */
export function emitPrologue({ asm, code, overflowRoutine, frame }: Compiler, slots: number, moreSlots: number): void {
  const spareSlots = moreSlots > UNCHECKED_SLOTS ? moreSlots : 0;
  asm.reserve(24);
  asm.push(Reg.rbp);
  asm.mov64(Reg.rbp, Reg.rsp);
  asm.aluImm64(Alu.Sub, Reg.rsp, 8 * slots);
  if (spareSlots > 0) asm.lea64(SCRATCH, at(Reg.rsp, -8 * spareSlots));
  const limit = frame.fn.isLibraryStep ? State.libraryStackLimit : State.stackLimit;
  asm.alu64(Alu.Cmp, spareSlots > 0 ? SCRATCH : Reg.rsp, stateAddress(limit));
  code.branch('stackCheck', Condition.Below, overflowRoutine);
}

export function emitVersionedPrologue(compiler: Compiler): void {
  const { ir, maxOperands } = compiler.frame.fn;
  emitPrologue(compiler, compiler.context.frameSlots, ir.slotCount + maxOperands);
}

function receive(compiler: Compiler, input: Value): Value {
  const value = input.copy();
  value.origin = Origin.Argument;
  if (value.constant !== undefined) return value;
  compiler.context.place(value, input.register);
  value.seen = compiler.guest.read(value, 0);
  return value;
}

function receiveGenerically(compiler: Compiler, frame: InlineFrame): void {
  const { asm, context, registers } = compiler;
  const { ir } = frame.fn;
  const { parameters } = ir.blocks[0];
  const count = Value.inRange(0, 1 << 28);
  context.place(count, Generic.Count);
  count.uses++;
  if (ir.readsArguments) context.bind(frame.firstArgument, count);
  parameters.forEach((parameter, index) => {
    const slot = ir.slots[parameter];
    if (slot === NO_SLOT) return;
    const value = Value.from(Origin.Argument, index === Parameter.Callee ? Types.Object : Types.Any);
    context.bind(slot, value);
    if (index < Parameter.First) {
      context.place(value, RECEIVER_REGISTERS[index]);
      return;
    }
    const passed = registers.load(count);
    const register = registers.assign(value);
    registers.boxConstant(register, UNDEFINED);
    asm.aluImm32(Alu.Cmp, passed, index - Parameter.First);
    asm.cmov64(Condition.Above, register, at(Reg.rbp, FIRST_ARGUMENT + 8 * (index - Parameter.First)));
    registers.endInstruction();
  });
  context.release(count);
}

/** While a function has only one closure, that closure and its scope are constants. */
export const startFunction: Outcome = (compiler) => {
  const { fn } = compiler.frame;
  const slot = fn.ir.slots[compiler.block.parameters[Parameter.Callee]];
  const closure = compiler.heap.readBoxed(fn.info + Offset.soleClosure);
  if (slot !== NO_SLOT && closure.tag === Tag.Object && compiler.apply('constants')) {
    compiler.bet(fn.info);
    compiler.context.bind(slot, compiler.keptConstant(closure));
  }
  enterBlock(compiler);
};

/** Makes every call of a function's present code ask for new code. */
export function unlinkEntries(compiler: Compiler, fn: CompiledFunction): void {
  const { patcher } = compiler.code;
  compiler.entryTables.clear(fn);
  for (const entry of fn.allEntries) {
    if (!entry.isCompiled) continue;
    entry.isCompiled = false;
    patcher.position = entry.address;
    compiler.emitExit(patcher, { kind: ExitKind.Link, entry });
  }
}
