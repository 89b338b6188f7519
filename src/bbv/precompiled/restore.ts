/** Installs the library's compiled code, and decodes the compiler's records of it as they are needed. */
import type { FrameMap } from '../../runtime/frame-format';
import { Offset } from '../../runtime/layout';
import { Segment } from '../assumptions';
import { OUTLINED_START } from '../code-space';
import type { Compiler } from '../compiler';
import { Entry } from '../entries';
import { CallRecord, ExitKind, Stub } from '../exits';
import type { Exit } from '../exits';
import { Resumption, Site } from '../site';
import type { Trail, Version } from '../site';
import type { Snapshot } from '../snapshots';
import type { CodeSize } from '../tallies';
import type { Unit } from '../unit';
import { Value } from '../value';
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
  private readonly entries = new Map<Unit, Entry[]>();
  private readonly sites = new Map<number, Site>();
  private readonly segments = new Map<number, Segment>();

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
  restoreUnit(unit: Unit): void {
    const { pool } = this;
    let position = search(this.sections[Section.Units], unit.id);
    if (position === NOTHING) return;
    unit.returnTypes = pool[position++];
    const entries: Entry[] = [];
    for (let count = pool[position++]; count > 0; count--) {
      const kind: EntryKind = pool[position];
      const inputs: (Value | undefined)[] = [];
      const entry = new Entry(unit, kind === EntryKind.Generic ? undefined : inputs, pool[position + 1]);
      entry.isCompiled = pool[position + 2] === 1;
      const end = position + 4 + 2 * pool[position + 3];
      for (position += 4; position < end; position += 2) {
        const input = pool[position] === NOTHING ? undefined : new Value(pool[position]);
        if (input !== undefined) input.register = pool[position + 1];
        inputs.push(input);
      }
      if (kind === EntryKind.Generic) unit.genericEntry = entry;
      else if (kind === EntryKind.Plain) unit.plainEntries[inputs.length] = entry;
      else unit.entries.push(entry);
      entries.push(entry);
    }
    this.entries.set(unit, entries);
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

  dependantsOf(subject: number): Segment[] {
    const { pool } = this;
    const start = search(this.sections[Section.Subjects], subject);
    if (start === NOTHING) return [];
    return Array.from(pool.subarray(start + 1, start + 1 + pool[start]), (position) => {
      if (!this.segments.has(position))
        this.segments.set(position, new Segment(this.resumption(pool[position]), pool[position + 1], 0));
      return this.segments.get(position) as Segment;
    });
  }

  private entry(position: number): Entry | undefined {
    const { pool } = this;
    if (pool[position] === NOTHING) return undefined;
    return this.entries.get(this.compiler.units.ofId(pool[position]))?.[pool[position + 1]];
  }

  private resumption(position: number): Resumption {
    const { pool } = this;
    const site = this.site(pool[position]);
    let trail: Trail | undefined;
    for (let depth = 0; depth < site.depth; depth++) trail = { parent: trail, returns: ~0 };
    const block = site.unit.ir.blocks[pool[position + 1]];
    const outcome = this.outcomes[pool[position + 4]];
    return new Resumption(
      site,
      trail,
      block,
      pool[position + 2],
      pool[position + 3] as Snapshot,
      outcome,
      pool[position + 5] === 1,
      pool[position + 6],
    );
  }

  private site(position: number): Site {
    const known = this.sites.get(position);
    if (known !== undefined) return known;
    const { pool } = this;
    const { units } = this.compiler;
    const unit = units.lower(units.ofId(pool[position + 1]));
    const count = pool[position + 2];
    let site: Site;
    if (pool[position] === NOTHING) {
      site = unit.roots[count + 1] ??= new Site(unit, count);
    } else {
      const parent = this.site(pool[position]);
      const block = parent.unit.ir.blocks[pool[position + 3]];
      const index = pool[position + 4];
      site = parent.findChild(block.instructions[index], unit, count) ?? parent.addChild(block, index, unit, count);
    }
    this.sites.set(position, site);
    if (site.root.generation === 0) this.restoreVersions(site, position + 5);
    return site;
  }

  private restoreVersions(site: Site, start: number): void {
    const { pool } = this;
    let position = start;
    for (let points = pool[position++]; points > 0; points--) {
      const point = site.pointAt(site.unit.ir.blocks[pool[position]].instructions[pool[position + 1]]);
      const versions: Version[] = [];
      const count = pool[position + 2];
      const end = position + 4 + 2 * pool[position + 3];
      for (position += 4; position < end; position += 2) {
        versions.push({ context: pool[position] as Snapshot, address: pool[position + 1], isSettled: true });
      }
      if (point.count > 0) continue;
      point.count = count;
      point.versions = versions;
    }
  }
}
