/**
 * Closes the graph of trained code, so that nothing is left that would ask for a compiler. Each stub, handler and entry
 * gets generic code, and so does each bet, as the landing place that its patch is to jump to. That code lies apart.
 */
import { FunctionFlag, type Library } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { Offset, Tag, Types } from '../../runtime/view';
import { ExitKind, type Stub, type SwitchTable } from '../backend';
import { returnTypesOf, type PatchPoint } from '../bets';
import type { Context } from '../context';
import { hang } from '../exits';
import { Chunk, Entry, type CompiledFunction, type InlineFrame, type Resumption } from '../functions';
import { GenericRounds } from './generic-rounds';
import type { SealParts } from './parts';
import type { Training } from './training';

/** The functions that C calls in place of a frame or a service that has failed. */
export const THROWERS = { overflow: 'throwAtSafePoint', namedError: 'throwNamedError' };
/** A patch is a jump of this size, and a target is its last four bytes. */
const PATCH_SIZE = 5;
const TARGET_SIZE = 4;
const BREAKPOINT = 0xcc;

/** All that counts after a call, which leaves no shape or load known. Contexts with the same text can share their code. */
function describeState({ names, frameSlots }: Context): string {
  const values = names.map((value) => {
    if (value === undefined) return '';
    const { types, register, slot, constant, low, high, info, isRemembered, isLiteral } = value;
    return [
      types,
      register,
      slot,
      constant && (Object.is(constant.payload, -0) ? '-0' : constant.payload),
      low,
      high,
      info,
      +isRemembered,
      +isLiteral,
    ];
  });
  return `${frameSlots} ${values.join(';')}`;
}

export class Sealer {
  readonly landings = new Map<PatchPoint, number>();
  private readonly rounds: GenericRounds;
  /** Those of generic code, of which the last is compiled first so that it falls through. */
  private readonly stubs: Stub[] = [];
  private readonly callable = new Set<CompiledFunction>();
  private readonly searched = new Set<CompiledFunction>();
  private readonly returning = new Map<CompiledFunction, boolean>();
  /** Many stubs of one operator come to the same state, and share the code that follows. */
  private readonly compiled = new Map<InlineFrame, Map<string, number>>();
  private readonly trap: number;

  constructor(
    private readonly parts: SealParts,
    library: Library,
    private readonly training: Training,
  ) {
    const { code, table, functions, betTable } = parts;
    this.rounds = new GenericRounds(parts, library);
    this.trap = code.outlined.position;
    code.outlined.byte(BREAKPOINT);
    const chunk = new Chunk(false);
    for (const fn of functions.all()) {
      fn.chunk = chunk;
      if (betTable.dependants.get(returnTypesOf(fn))?.some(({ isBroken }) => !isBroken) !== true)
        fn.returnTypes = Types.Any;
    }
    hang(parts.hooks, {
      onStub: (stub) => {
        // It will be compiled before anything runs, so it needs no code of its own.
        table.exits.delete(code.outlined.position);
        code.outlined.position = stub.address;
        this.stubs.push(stub);
        this.rounds.meetings.noteStub(stub);
      },
    });
  }

  seal(): void {
    const { table, functions } = this.parts;
    for (const work of this.listTrainedWork()) {
      work();
      this.drainStubs();
    }
    for (const fn of functions.all()) if (this.mayHaveClosure(fn)) this.callable.add(fn);
    for (const name of Object.values(THROWERS)) this.callable.add(functions.named(name));

    // Both iterators go on to what is added while they run, but each can add to the other.
    for (let calls = -1, count = -1; calls !== table.calls.size || count !== this.callable.size;) {
      [calls, count] = [table.calls.size, this.callable.size];
      for (const fn of this.callable) this.compileEntry(this.parts.entries.generic(fn));
      for (const call of table.calls.values()) {
        const { resumption, target } = call;
        if (target instanceof Entry) this.compileEntry(target);
        if (call.landing !== 0 || resumption.frame.findHandler(resumption.block) === undefined) continue;
        call.landing = this.resume(resumption.with({ kind: 'caught' }), undefined, false);
        this.drainStubs();
      }
    }
    this.linkEntries();
  }

  /** Function by function, so that the generic code of each lies together. */
  private listTrainedWork(): (() => void)[] {
    const { table, betTable } = this.parts;
    const work: [Resumption, () => void][] = [];
    const addStub = (stub: Stub): number => work.push([stub.resumption, () => this.compileStub(stub, false)]);
    for (const exit of table.exits.values()) {
      if (exit.kind === ExitKind.Case) this.listOpenCases(exit).forEach(addStub);
      if (exit.kind !== ExitKind.Stub || exit.isCompiled) continue;
      if (exit.replaces !== undefined || !this.isOverwritten(exit.jumpEnd)) addStub(exit);
    }
    for (const point of new Set([...betTable.dependants.values()].flat())) {
      const land = (): unknown => this.landings.set(point, this.resume(point.resumption, undefined, false));
      if (!point.isBroken) work.push([point.resumption, land]);
    }
    return work.sort(([a], [b]) => a.frame.root.id - b.frame.root.id).map(([, compile]) => compile);
  }

  private listOpenCases(table: SwitchTable): Stub[] {
    const { backend, code } = this.parts;
    const count = (table.address - table.start) / TARGET_SIZE;
    const stubs = Array.from({ length: count }, (_, entry) => backend.exits.stubForCase(table, entry));
    return stubs.filter(
      ({ jumpEnd }) => jumpEnd + code.outlined.view.getInt32(jumpEnd - TARGET_SIZE, true) === table.address,
    );
  }

  /** Whether a patch lies on the target of the jump or call that ends here, which then never runs. */
  private isOverwritten(end: number): boolean {
    for (let address = end - TARGET_SIZE - PATCH_SIZE + 1; address < end; address++) {
      if (this.training.patches.has(address)) return true;
    }
    return false;
  }

  private drainStubs(): void {
    for (let stub = this.stubs.pop(); stub !== undefined; stub = this.stubs.pop()) this.compileStub(stub, true);
  }

  private compileStub(stub: Stub, isGeneric: boolean): void {
    const { outcome, frame } = stub.resumption;
    const callee = outcome.kind === 'returned' ? outcome.callee : undefined;
    if (callee === undefined || this.mayReturn(this.parts.functions.ofId(callee))) {
      this.resume(stub.resumption, stub, isGeneric);
    } else {
      this.noteClosuresOf(frame);
      this.link(stub, this.trap);
    }
  }

  private resume(resumption: Resumption, stub: Stub | undefined, isGeneric: boolean): number {
    this.noteClosuresOf(resumption.frame);
    const { frame, instruction, outcome } = resumption;
    if (outcome.kind !== 'returned' || this.parts.contexts.thaw(resumption.context).hasVirtuals())
      return this.rounds.resume(resumption, stub, isGeneric);
    const known = this.compiled.get(frame) ?? new Map<string, number>();
    this.compiled.set(frame, known);
    const key = `${instruction.id} ${outcome.hasPushedArguments} ${describeState(this.parts.contexts.thaw(resumption.context))}`;
    const address = known.get(key);
    if (address === undefined)
      return known.set(key, this.rounds.resume(resumption, stub, isGeneric)).get(key) as number;
    if (stub !== undefined) this.link(stub, address);
    return address;
  }

  private link(stub: Stub, address: number): void {
    stub.isCompiled = true;
    this.parts.code.inline.retarget(stub.jumpEnd, address);
  }

  private compileEntry(entry: Entry): void {
    this.noteClosures(this.parts.functions.lower(entry.fn));
    if (entry.isCompiled) return;
    this.rounds.compileEntry(entry);
    this.drainStubs();
  }

  private mayHaveClosure({ isLibrary, template, info }: CompiledFunction): boolean {
    const { heap } = this.parts;
    if (!isLibrary) return (template.flags & FunctionFlag.TopLevel) === 0;
    return heap.read(info, 'hasManyClosures') !== 0 || heap.readBoxed(info + Offset.soleClosure).tag === Tag.Object;
  }

  private noteClosuresOf(innermost: InlineFrame): void {
    for (let frame: InlineFrame | undefined = innermost; frame; frame = frame.parent) this.noteClosures(frame.fn);
  }

  private noteClosures(fn: CompiledFunction): void {
    if (this.searched.has(fn)) return;
    this.searched.add(fn);
    for (const constant of fn.ir.constants) {
      if (constant.kind === 'function') this.callable.add(this.parts.functions.ofTemplate(constant.template));
    }
  }

  /** False for a function that only throws. Nothing need follow a call of it. */
  private mayReturn(fn: CompiledFunction): boolean {
    const { functions } = this.parts;
    if (this.returning.has(fn)) return this.returning.get(fn) as boolean;
    this.returning.set(fn, true);
    const reached = new Set(functions.lower(fn).ir.blocks.slice(0, 1));
    for (const { instructions, edges, handler } of reached) {
      if (handler !== undefined) reached.add(handler.target);
      if (instructions.some(({ op }) => op === Op.suspend)) return true;
      if (instructions.some(({ op, immediate }) => op === Op.callLibrary && !this.mayReturn(functions.ofId(immediate))))
        continue;
      if (instructions.at(-1)?.op === Op.return) return true;
      for (const { target } of edges) reached.add(target);
    }
    this.returning.set(fn, false);
    return false;
  }

  /** Points each call, and each code offset in a FunctionInfo, at the code that its entry has now. */
  private linkEntries(): void {
    const { heap, backend, table, entries, signatures } = this.parts;
    for (const [end, { target }] of table.calls) {
      if (target instanceof Entry && !this.isOverwritten(end)) backend.links.linkCall(end, target);
    }
    for (const fn of this.callable) {
      heap.write(fn.info, 'entry', entries.generic(fn).address);
      for (const signature of signatures.all) {
        const entry = fn.tableEntries[signature.index];
        signatures.fill(fn, signature, entry?.isCompiled ? entry.address : backend.routines.adapterFor(signature));
      }
    }
  }
}
