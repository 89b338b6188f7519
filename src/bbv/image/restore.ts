/** Installs the library's compiled code, and decodes the compiler's records of it as they are needed. */
import type { FrameMap } from '../../runtime/frame-format';
import { Offset } from '../../runtime/layout';
import { CallRecord, ExitKind, Stub, type Exit } from '../backend/exit-table';
import { OUTLINED_START } from '../backend/x64/code-space';
import { PatchPoint } from '../bets/bet-table';
import type { Compiler } from '../compiler';
import type { FrozenContext } from '../context/frozen';
import { Value } from '../context/value';
import type { CompiledFunction } from '../functions/compiled-function';
import { InlineFrame, Resumption, type Trail, type Version } from '../functions/inline-frame';
import type { CodeSize } from '../observe/figures';
import { Entry } from '../versioning/entries';
import { EntryKind, listOutcomes, NOTHING, Section } from './format';

function search(table: Int32Array, key: number): number {
  for (let low = 0, high = table.length >> 1; low < high;) {
    const middle = (low + high) >> 1;
    if (table[2 * middle] === key) return table[2 * middle + 1];
    if (table[2 * middle] < key) low = middle + 1;
    else high = middle;
  }
  return NOTHING;
}

export class PrecompiledLibrary {
  private readonly sections: Int32Array[] = [];
  private readonly pool: Int32Array;
  private readonly outcomes = listOutcomes();
  private readonly entries = new Map<CompiledFunction, Entry[]>();
  private readonly sites = new Map<number, InlineFrame>();
  private readonly segments = new Map<number, PatchPoint>();

  constructor(
    private readonly compiler: Compiler,
    file: Uint8Array,
  ) {
    const words = new Int32Array(file.buffer, file.byteOffset, file.length >> 2);
    for (let index = 0, start: number = Section.Count; index < Section.Count; start += words[index++]) {
      this.sections.push(words.subarray(start, start + words[index]));
    }
    this.pool = this.sections[Section.Pool];
    const { code, contexts, heap } = compiler;
    const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array =>
      new Uint8Array(buffer, byteOffset, byteLength);
    code.inline.bytes.set(bytesOf(this.sections[Section.InlineCode]));
    code.inline.bytes.set(bytesOf(this.sections[Section.OutlinedCode]), OUTLINED_START);
    code.libraryArea.top = this.sections[Section.InlineCode].byteLength;
    code.outlined.position = OUTLINED_START + this.sections[Section.OutlinedCode].byteLength;
    contexts.precompiled = this.sections[Section.Snapshots];
    const subjects = this.sections[Section.Subjects];
    for (let index = 0; index < subjects.length; index += 2) {
      if (subjects[index] > 0) heap.u8[subjects[index] + Offset.watched] = 1;
    }
  }

  get size(): CodeSize {
    const [inlineBytes, outlinedBytes] = this.sections[Section.Size];
    return { inlineBytes, outlinedBytes };
  }

  /** Gives a unit that has just been made the entry points and return types that it had. */
  restoreUnit(fn: CompiledFunction): void {
    const { pool } = this;
    let position = search(this.sections[Section.FunctionTable], fn.id);
    if (position === NOTHING) return;
    fn.returnTypes = pool[position++];
    const entries: Entry[] = [];
    for (let count = pool[position++]; count > 0; count--) {
      const kind: EntryKind = pool[position];
      const inputs: (Value | undefined)[] = [];
      const entry = new Entry(fn, kind === EntryKind.Generic ? undefined : inputs, pool[position + 1]);
      entry.isCompiled = pool[position + 2] === 1;
      const end = position + 4 + 2 * pool[position + 3];
      for (position += 4; position < end; position += 2) {
        const input = pool[position] === NOTHING ? undefined : new Value(pool[position]);
        if (input !== undefined) input.register = pool[position + 1];
        inputs.push(input);
      }
      if (kind === EntryKind.Generic) fn.genericEntry = entry;
      else if (kind === EntryKind.Plain) fn.plainEntries[inputs.length] = entry;
      else fn.entries.push(entry);
      entries.push(entry);
    }
    this.entries.set(fn, entries);
  }

  exitAt(offset: number): Exit | undefined {
    const { pool } = this;
    const position = search(this.sections[Section.Exits], offset);
    if (position === NOTHING) return undefined;
    const kind: ExitKind = pool[position];
    if (kind === ExitKind.Link) return { kind, entry: this.entry(position + 1) as Entry };
    if (kind === ExitKind.Service) {
      const name = String.fromCharCode(...pool.subarray(position + 3, position + 3 + pool[position + 2]));
      return { kind, name, argumentCount: pool[position + 1] };
    }
    if (kind !== ExitKind.Stub) return { kind: ExitKind.Throw };
    const stub = new Stub(this.resumption(pool[position + 1]), pool[position + 3]);
    stub.jumpEnd = pool[position + 2];
    return stub;
  }

  callAt(offset: number): CallRecord | undefined {
    const position = search(this.sections[Section.Calls], offset);
    return position === NOTHING
      ? undefined
      : new CallRecord(this.resumption(this.pool[position]), this.entry(position + 1));
  }

  frameMapAt(offset: number): FrameMap | undefined {
    const { pool } = this;
    const start = search(this.sections[Section.FrameMaps], offset);
    return start === NOTHING ? undefined : Array.from(pool.subarray(start + 1, start + 1 + pool[start]));
  }

  dependantsOf(subject: number): PatchPoint[] {
    const { pool } = this;
    const start = search(this.sections[Section.Subjects], subject);
    if (start === NOTHING) return [];
    return Array.from(pool.subarray(start + 1, start + 1 + pool[start]), (position) => {
      if (!this.segments.has(position))
        this.segments.set(position, new PatchPoint(this.resumption(pool[position]), pool[position + 1], 0));
      return this.segments.get(position) as PatchPoint;
    });
  }

  private entry(position: number): Entry | undefined {
    const { pool } = this;
    if (pool[position] === NOTHING) return undefined;
    return this.entries.get(this.compiler.functions.ofId(pool[position]))?.[pool[position + 1]];
  }

  private resumption(position: number): Resumption {
    const { pool } = this;
    const frame = this.frame(pool[position]);
    let trail: Trail | undefined;
    for (let depth = 0; depth < frame.depth; depth++) trail = { parent: trail, returns: ~0 };
    const block = frame.fn.ir.blocks[pool[position + 1]];
    const outcome = this.outcomes[pool[position + 4]];
    return new Resumption(
      frame,
      trail,
      block,
      pool[position + 2],
      pool[position + 3] as FrozenContext,
      outcome,
      pool[position + 5] === 1,
      pool[position + 6],
    );
  }

  private frame(position: number): InlineFrame {
    const known = this.sites.get(position);
    if (known !== undefined) return known;
    const { pool } = this;
    const { functions } = this.compiler;
    const fn = functions.lower(functions.ofId(pool[position + 1]));
    const count = pool[position + 2];
    let frame: InlineFrame;
    if (pool[position] === NOTHING) {
      frame = fn.roots[count + 1] ??= new InlineFrame(fn, count);
    } else {
      const parent = this.frame(pool[position]);
      const block = parent.fn.ir.blocks[pool[position + 3]];
      const index = pool[position + 4];
      frame = parent.findChild(block.instructions[index], fn, count) ?? parent.addChild(block, index, fn, count);
    }
    this.sites.set(position, frame);
    if (frame.root.generation === 0) this.restoreVersions(frame, position + 5);
    return frame;
  }

  private restoreVersions(frame: InlineFrame, start: number): void {
    const { pool } = this;
    let position = start;
    for (let points = pool[position++]; points > 0; points--) {
      const point = frame.pointAt(frame.fn.ir.blocks[pool[position]].instructions[pool[position + 1]]);
      const versions: Version[] = [];
      const count = pool[position + 2];
      const end = position + 4 + 2 * pool[position + 3];
      for (position += 4; position < end; position += 2) {
        versions.push({ context: pool[position] as FrozenContext, address: pool[position + 1], isSettled: true });
      }
      if (point.count > 0) continue;
      point.count = count;
      point.versions = versions;
    }
  }
}
