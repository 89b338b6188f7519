/** Writes out the library's compiled code. */
import { CELLS, Kind, Root } from '../../runtime/layout';
import { ExitKind, type Exit } from '../backend/exit-table';
import { OUTLINED_START } from '../backend/x64/code-space';
import type { PatchPoint } from '../bets/bet-table';
import type { Compiler } from '../compiler';
import { FrozenContexts, type FrozenContext } from '../context/frozen';
import type { CompiledFunction } from '../functions/compiled-function';
import type { InlineFrame, Resumption } from '../functions/inline-frame';
import { sizeOf } from '../observe/figures';
import type { Entry } from '../versioning/entries';
import { EntryKind, listOutcomes, NOTHING, Section } from './format';

export function saveLibraryCode(compiler: Compiler): Uint8Array {
  if (compiler.entryTables.signatures.length > 0) throw new Error('Code that uses entry tables cannot be saved');
  rootKeptCells(compiler);
  return new Writer(compiler).write();
}

/** Pins do not survive in an image, so the cells that the code refers to get a root. */
function rootKeptCells({ heap, functions }: Compiler): void {
  const cells = [...functions.pinned].flatMap(([cell, isForLibrary]) => (isForLibrary ? [cell] : []));
  const root = heap.allocate(Kind.Refs, CELLS.Vector.size + 4 * cells.length);
  heap.u32.set(cells, (root + CELLS.Vector.size) >>> 2);
  heap.setRoot(Root.compiledCells, root);
}

class Writer {
  private readonly pool: number[] = [];
  private readonly positions = new Map<object, number>();
  private readonly contexts = new FrozenContexts();
  private readonly snapshots = new Map<FrozenContext, FrozenContext>();
  private readonly outcomes = listOutcomes();

  constructor(private readonly compiler: Compiler) {}

  write(): Uint8Array {
    const { assumptions, calls, code, exits, frameMaps, functions } = this.compiler;
    const words = (start: number, end: number): Int32Array =>
      new Int32Array(code.inline.bytes.slice(start, (end + 3) & ~3).buffer);
    const sections: ArrayLike<number>[] = [];
    sections[Section.InlineCode] = words(0, code.libraryArea.top);
    sections[Section.OutlinedCode] = words(OUTLINED_START, code.outlined.position);
    sections[Section.Exits] = table(exits, (exit) => this.exit(exit));
    sections[Section.Calls] = table(calls, ({ resumption, target }) =>
      resumption.frame.root.isLibrary
        ? this.add([this.resumption(resumption), ...this.nameOf(target as Entry | undefined)])
        : NOTHING,
    );
    const savedMaps = [...frameMaps.recorded].filter(([end]) => end <= code.libraryArea.top || end >= OUTLINED_START);
    sections[Section.FrameMaps] = table(new Map(savedMaps), (map) => this.add([map.length, ...map]));
    sections[Section.FunctionTable] = table(new Map(functions.all().map((fn) => [fn.id, fn])), (fn) => this.fn(fn));
    sections[Section.Subjects] = table(assumptions.dependants, (segments) => {
      const live = segments.filter((segment) => !segment.isBroken && segment.resumption.frame.root.isLibrary);
      return live.length === 0 ? NOTHING : this.add([live.length, ...live.map((segment) => this.segment(segment))]);
    });
    const size = sizeOf(functions.all().filter((fn) => fn.isLibrary));
    sections[Section.Size] = [size.inlineBytes, size.outlinedBytes];
    sections[Section.Snapshots] = this.contexts.contents;
    sections[Section.Pool] = this.pool;
    const file = new Int32Array(sections.reduce((sum, { length }) => sum + length, Section.Count));
    let end: number = Section.Count;
    sections.forEach((section, index) => {
      file[index] = section.length;
      file.set(section, end);
      end += section.length;
    });
    return new Uint8Array(file.buffer);
  }

  private add(record: readonly number[]): number {
    return this.pool.push(...record) - record.length;
  }

  private once(object: object, describe: () => readonly number[]): number {
    if (!this.positions.has(object)) this.positions.set(object, this.add(describe()));
    return this.positions.get(object) as number;
  }

  private exit(exit: Exit): number {
    switch (exit.kind) {
      case ExitKind.Stub:
        if (exit.isCompiled || !exit.resumption.frame.root.isLibrary) return NOTHING;
        return this.add([exit.kind, this.resumption(exit.resumption), exit.jumpEnd, exit.address]);
      case ExitKind.Link:
        return exit.entry.fn.isLibrary ? this.add([exit.kind, ...this.nameOf(exit.entry)]) : NOTHING;
      case ExitKind.Service:
        return this.add([
          exit.kind,
          exit.argumentCount,
          exit.name.length,
          ...Array.from(exit.name, (letter) => letter.charCodeAt(0)),
        ]);
      case ExitKind.Throw:
        return this.add([exit.kind]);
      default:
        return NOTHING;
    }
  }

  /** Its unit and its place among that unit's entry points. */
  private nameOf(entry: Entry | undefined): number[] {
    return entry?.fn.isLibrary ? [entry.fn.id, entry.fn.allEntries.indexOf(entry)] : [NOTHING, 0];
  }

  private fn(fn: CompiledFunction): number {
    const entries = fn.allEntries;
    if (!fn.isLibrary || entries.length === 0) return NOTHING;
    const described = entries.flatMap((entry) => {
      const { address, inputs = [], isCompiled } = entry;
      const plainOrNot = fn.entries.includes(entry) ? EntryKind.Specialised : EntryKind.Plain;
      const facts = inputs.flatMap((input) => (input === undefined ? [NOTHING, 0] : [input.types, input.register]));
      return [
        entry === fn.genericEntry ? EntryKind.Generic : plainOrNot,
        address,
        Number(isCompiled),
        inputs.length,
        ...facts,
      ];
    });
    return this.add([fn.returnTypes, entries.length, ...described]);
  }

  private snapshot(original: FrozenContext): FrozenContext {
    if (!this.snapshots.has(original))
      this.snapshots.set(original, this.contexts.freeze(this.compiler.contexts.thaw(original)));
    return ~(this.snapshots.get(original) as FrozenContext) as FrozenContext;
  }

  private segment(segment: PatchPoint): number {
    return this.once(segment, () => [this.resumption(segment.resumption), segment.start]);
  }

  private resumption(resumption: Resumption): number {
    return this.once(resumption, () => {
      const { frame, block, index, context, outcome, taken, detail } = resumption;
      if (!this.outcomes.includes(outcome)) throw new Error(`The outcome ${outcome.name} is not listed`);
      return [
        this.frame(frame),
        block.id,
        index,
        this.snapshot(context),
        this.outcomes.indexOf(outcome),
        Number(taken),
        detail,
      ];
    });
  }

  private frame(frame: InlineFrame): number {
    return this.once(frame, () => {
      const points = frame.listPoints().filter(({ versions }) => versions.length > 0);
      const described = points.flatMap(({ instruction, count, versions }) => {
        const block = frame.fn.ir.blocks.findIndex(({ instructions }) => instructions.includes(instruction));
        const index = frame.fn.ir.blocks[block].instructions.indexOf(instruction);
        return [
          block,
          index,
          count,
          versions.length,
          ...versions.flatMap(({ context, address }) => [this.snapshot(context), address]),
        ];
      });
      const parent = frame.parent === undefined ? NOTHING : this.frame(frame.parent);
      return [
        parent,
        frame.fn.id,
        frame.argumentCount,
        frame.callBlock?.id ?? 0,
        frame.callIndex,
        points.length,
        ...described,
      ];
    });
  }
}

function table<T>(items: ReadonlyMap<number, T>, write: (item: T) => number): number[] {
  return [...items]
    .sort(([a], [b]) => a - b)
    .flatMap(([key, item]) => {
      const position = write(item);
      return position === NOTHING ? [] : [key, position];
    });
}
