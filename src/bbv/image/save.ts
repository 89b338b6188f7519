/** Writes out the library's compiled code. */
import type { Block } from '../../ir/ir';
import { Kind, Root } from '../../runtime/view';
import { ExitKind, type CallRecord } from '../backend';
import { OUTLINED_START } from '../backend/x64';
import type { PatchPoint } from '../bets';
import { FrozenContexts, REF_SIZE, VECTOR_DATA, type FrozenContext } from '../context';
import {
  codeSizeOf,
  Entry,
  type CompiledFunction,
  type InlineFrame,
  type KeptCells,
  type MergePoint,
  type Resumption,
} from '../functions';
import { EntryKind, RECORDS, Section, type ImageParts, type Saved } from './format';
import type { ScriptPrecompiler } from './precompile-scripts';
import type { Codec } from './records';

export function saveLibraryCode(
  parts: ImageParts,
  { pinned }: KeptCells,
  scripts: ScriptPrecompiler | undefined,
): Uint8Array {
  // Pins do not survive in an image, so the cells that the code refers to get a root.
  const { heap } = parts;
  const cells = [...pinned].flatMap(([cell, isForLibrary]) => (isForLibrary ? [cell] : []));
  const root = heap.allocate(Kind.Refs, VECTOR_DATA + REF_SIZE * cells.length);
  heap.u32.set(cells, (root + VECTOR_DATA) >>> 2);
  heap.setRoot(Root.compiledCells, root);
  return new ImageWriter(parts).write(scripts);
}

/** Gives no record for an item that is not to be saved. */
type Describer<Item, T> = (item: Item, key: number) => T | undefined;

function isInLibrary({ resumption }: { resumption: Resumption }): boolean {
  return resumption.frame.root.chunk.isLibrary;
}

function linkTo(entry: CallRecord['target']): Saved<'link'> | undefined {
  if (entry !== undefined && !(entry instanceof Entry)) throw new Error('Code that uses entry tables cannot be saved');
  return entry?.fn.isLibrary ? { functionId: entry.fn.id, entry: entry.fn.allEntries.indexOf(entry) } : undefined;
}

function describeFunction(fn: CompiledFunction): Saved<'function'> | undefined {
  const entries = fn.allEntries.map((entry) => {
    const { address, inputs, isCompiled } = entry;
    const kind = fn.entries.includes(entry) ? EntryKind.Specialised : inputs ? EntryKind.Plain : EntryKind.Generic;
    return { kind, address, isCompiled, inputs: inputs ?? [] };
  });
  return fn.chunk.isLibrary && entries.length > 0 ? { returnTypes: fn.returnTypes, entries } : undefined;
}

class ImageWriter {
  private readonly pool: number[] = [];
  private readonly positions = new Map<unknown, number>();
  private readonly contexts = new FrozenContexts();
  private readonly savedContexts = new Map<FrozenContext, FrozenContext>();

  constructor(private readonly parts: ImageParts) {}

  write(scripts: ScriptPrecompiler | undefined): Uint8Array {
    const { code, table, functions, betTable } = this.parts;
    code.outlineFor(undefined);
    const words = (start: number, end: number): Int32Array =>
      new Int32Array(code.inline.bytes.slice(start, (end + 3) & ~3).buffer);
    const sections: ArrayLike<number>[] = [];
    sections[Section.InlineCode] = words(0, code.libraryArea.top);
    sections[Section.OutlinedCode] = words(OUTLINED_START, code.outlined.position);
    sections[Section.Stubs] = this.table(table.exits, RECORDS.stub, (exit) => {
      const isSaved = exit.kind === ExitKind.Stub && !exit.isCompiled && isInLibrary(exit);
      return isSaved ? { ...exit, resumption: this.resumption(exit.resumption) } : undefined;
    });
    sections[Section.Links] = this.table(table.exits, RECORDS.link, (exit) =>
      exit.kind === ExitKind.Link ? linkTo(exit.entry) : undefined,
    );
    sections[Section.OtherExits] = this.table(table.exits, RECORDS.exit, (exit) =>
      exit.kind === ExitKind.Service || exit.kind === ExitKind.Throw ? exit : undefined,
    );
    sections[Section.Calls] = this.table(table.calls, RECORDS.call, (call) => {
      const target = linkTo(call.target);
      return isInLibrary(call) ? { resumption: this.resumption(call.resumption), target } : undefined;
    });
    sections[Section.FrameMaps] = this.table(table.frameMaps, RECORDS.frameMap, (map, end) =>
      end <= code.libraryArea.top || end >= OUTLINED_START ? map : undefined,
    );
    const byId = new Map(functions.all().map((fn) => [fn.id, fn]));
    sections[Section.Functions] = this.table(byId, RECORDS.function, describeFunction);
    sections[Section.Subjects] = this.table(betTable.dependants, RECORDS.patchPoints, (points) => {
      const live = points.filter((point) => !point.isBroken && isInLibrary(point));
      return live.length === 0 ? undefined : live.map((point) => this.patchPoint(point));
    });
    sections[Section.Promotions] = this.table(table.exits, RECORDS.promotion, (exit) =>
      exit.kind === ExitKind.Promotion && exit.fn.chunk.isLibrary ? { ...exit, functionId: exit.fn.id } : undefined,
    );
    sections[Section.ScriptNames] = scripts ? [0, this.add(RECORDS.names, scripts.names)] : [];
    sections[Section.Scripts] = this.table(new Map(scripts?.scripts.entries()), RECORDS.script, (each) => each);
    sections[Section.ScriptFunctions] = this.table(scripts?.functions ?? new Map(), RECORDS.scriptFunction, (fn) => fn);
    const size = codeSizeOf(functions.all().filter((fn) => fn.chunk.isLibrary));
    sections[Section.Size] = [size.inlineBytes, size.outlinedBytes, scripts?.start ?? code.libraryArea.top];
    sections[Section.Contexts] = this.contexts.contents;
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

  private table<Item, T>(items: ReadonlyMap<number, Item>, codec: Codec<T>, describe: Describer<Item, T>): number[] {
    return [...items]
      .sort(([a], [b]) => a - b)
      .flatMap(([key, item]) => {
        const record = describe(item, key);
        return record === undefined ? [] : [key, this.add(codec, record)];
      });
  }

  private add<T>(codec: Codec<T>, record: T): number {
    const position = this.pool.length;
    codec.write(this.pool, record);
    return position;
  }

  private once<T>(identity: unknown, codec: Codec<T>, describe: () => T): number {
    if (!this.positions.has(identity)) this.positions.set(identity, this.add(codec, describe()));
    return this.positions.get(identity) as number;
  }

  private context(original: FrozenContext): FrozenContext {
    if (!this.savedContexts.has(original))
      this.savedContexts.set(original, this.contexts.freeze(this.parts.contexts.thaw(original)));
    return ~(this.savedContexts.get(original) as FrozenContext) as FrozenContext;
  }

  private patchPoint(point: PatchPoint): number {
    return this.once(point, RECORDS.patchPoint, () => ({ ...point, resumption: this.resumption(point.resumption) }));
  }

  private resumption(resumption: Resumption): number {
    const { frame, block, index, context, outcome } = resumption;
    return this.once(resumption, RECORDS.resumption, () => ({
      frame: this.frame(frame),
      block: block.id,
      index,
      context: this.context(context),
      outcome: this.once(JSON.stringify(outcome), RECORDS.outcome, () => outcome),
    }));
  }

  private frame(frame: InlineFrame): number {
    const { fn, argumentCount, parent, callBlock, callIndex } = frame;
    const describePoint = ({ instruction, count, versions }: MergePoint) => {
      const block = fn.ir.blocks.findIndex(({ instructions }) => instructions.includes(instruction));
      const saved = versions.map(({ context, address }) => ({ context: this.context(context), address }));
      return { block, index: fn.ir.blocks[block].instructions.indexOf(instruction), count, versions: saved };
    };
    return this.once(frame, RECORDS.frame, () => ({
      functionId: fn.id,
      argumentCount,
      call: parent && { frame: this.frame(parent), block: (callBlock as Block).id, index: callIndex },
      points: frame.listPoints().flatMap((point) => (point.versions.length > 0 ? [describePoint(point)] : [])),
    }));
  }
}
