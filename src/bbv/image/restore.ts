/** Installs the library's compiled code, and decodes the compiler's records of it as they are needed. */
import { Offset, type FrameMap, type Types } from '../../runtime/view';
import { CallRecord, ExitKind, Stub, type Exit, type SavedRecords } from '../backend';
import { OUTLINED_START } from '../backend/x64';
import { PatchPoint, type Subject } from '../bets';
import { Value } from '../context';
import type { Hooks } from '../exits';
import { Entry, Resumption, Tier, WayBack } from '../functions';
import type { CodeSize, CompiledFunction, InlineFrame, Outcome, Trail } from '../functions';
import { EntryKind, RECORDS, Section, WORD_SIZE, type ImageParts, type Saved } from './format';
import { ImageReader } from './reader';
import { PrecompiledScripts } from './restore-scripts';

function restoreInput(saved: { types: Types; register: number } | undefined): Value | undefined {
  if (saved === undefined) return undefined;
  const input = new Value(saved.types);
  input.register = saved.register;
  return input;
}

export class PrecompiledLibrary implements SavedRecords {
  readonly hooks: Hooks = { onFunction: (fn) => (fn.isLibrary || fn.isPrecompiled) && this.restoreFunction(fn) };
  readonly scripts: PrecompiledScripts;
  private readonly reader: ImageReader;
  private readonly entries = new Map<CompiledFunction, Entry[]>();
  /** By their positions. */
  private readonly frames = new Map<number, InlineFrame>();
  private readonly outcomes = new Map<number, Outcome>();
  private readonly patchPoints = new Map<number, PatchPoint>();

  constructor(
    private readonly parts: ImageParts,
    words: Int32Array,
  ) {
    const { sections } = (this.reader = new ImageReader(words));
    this.scripts = new PrecompiledScripts(parts, this.reader);
    const { heap, code, table, contexts, betTable } = parts;
    code.words.set(sections[Section.InlineCode].subarray(0, sections[Section.Size][2] / WORD_SIZE), 0);
    code.words.set(sections[Section.OutlinedCode], OUTLINED_START / WORD_SIZE);
    code.libraryArea.top = WORD_SIZE * sections[Section.InlineCode].length;
    code.outlined.position = OUTLINED_START + WORD_SIZE * sections[Section.OutlinedCode].length;
    contexts.precompiled = sections[Section.Contexts];
    table.saved = this;
    betTable.savedDependants = (subject) => this.dependantsOf(subject);
    const subjects = sections[Section.Subjects];
    for (let index = 0; index < subjects.length; index += 2) {
      if (subjects[index] > 0) heap.u8[subjects[index] + Offset.watched] = 1;
    }
  }

  get size(): CodeSize {
    const sizes = this.reader.sections[Section.Size];
    return { inlineBytes: sizes[0], outlinedBytes: sizes[1] };
  }

  exitAt(offset: number): Exit | undefined {
    const saved = this.reader.find(Section.Stubs, offset, RECORDS.stub);
    if (saved !== undefined) {
      const stub = new Stub(this.resumption(saved.resumption), saved.address);
      stub.jumpEnd = saved.jumpEnd;
      return stub;
    }
    const link = this.reader.find(Section.Links, offset, RECORDS.link);
    if (link !== undefined) return { kind: ExitKind.Link, entry: this.entry(link) };
    const promotion = this.reader.find(Section.Promotions, offset, RECORDS.promotion);
    if (promotion === undefined) return this.reader.find(Section.OtherExits, offset, RECORDS.exit);
    const fn = this.parts.functions.ofId(promotion.functionId);
    return { kind: ExitKind.Promotion, fn, tier: Tier.Cold, leaveAt: promotion.leaveAt };
  }

  targetAt(offset: number): Entry | undefined {
    const target = this.reader.find(Section.Calls, offset, RECORDS.call)?.target;
    return target && this.entry(target);
  }

  callAt(offset: number): CallRecord | undefined {
    const saved = this.reader.find(Section.Calls, offset, RECORDS.call);
    return saved && new CallRecord(this.resumption(saved.resumption), saved.target && this.entry(saved.target));
  }

  frameMapAt(offset: number): FrameMap | undefined {
    return this.reader.find(Section.FrameMaps, offset, RECORDS.frameMap);
  }

  /** Gives a function that has just been made the entry points and return types that it had. */
  private restoreFunction(fn: CompiledFunction): void {
    if (fn.isPrecompiled) this.scripts.restore(fn);
    const saved = this.reader.find(Section.Functions, fn.id, RECORDS.function);
    if (saved === undefined) return;
    fn.returnTypes = saved.returnTypes;
    const entries = saved.entries.map(({ kind, address, isCompiled, inputs }) => {
      const entry = new Entry(fn, kind === EntryKind.Generic ? undefined : inputs.map(restoreInput), address);
      entry.isCompiled = isCompiled;
      if (kind === EntryKind.Generic) fn.genericEntry = entry;
      else if (kind === EntryKind.Plain) fn.plainEntries[inputs.length] = entry;
      else fn.entries.push(entry);
      return entry;
    });
    this.entries.set(fn, entries);
  }

  private dependantsOf(subject: Subject): PatchPoint[] {
    return (this.reader.find(Section.Subjects, subject, RECORDS.patchPoints) ?? []).map((position) => {
      if (!this.patchPoints.has(position)) {
        const { resumption, address } = this.reader.read(RECORDS.patchPoint, position);
        this.patchPoints.set(position, new PatchPoint(this.resumption(resumption), address, 0));
      }
      return this.patchPoints.get(position) as PatchPoint;
    });
  }

  private entry({ functionId, entry }: Saved<'link'>): Entry {
    return (this.entries.get(this.parts.functions.ofId(functionId)) as Entry[])[entry];
  }

  private resumption(position: number): Resumption {
    const saved = this.reader.read(RECORDS.resumption, position);
    const frame = this.frame(saved.frame);
    let trail: Trail | undefined;
    for (let depth = 0; depth < frame.depth; depth++) trail = { parent: trail, waysBack: WayBack.All };
    let outcome = this.outcomes.get(saved.outcome);
    if (outcome === undefined)
      this.outcomes.set(saved.outcome, (outcome = this.reader.read(RECORDS.outcome, saved.outcome)));
    return new Resumption(frame, trail, frame.fn.ir.blocks[saved.block], saved.index, saved.context, outcome);
  }

  private frame(position: number): InlineFrame {
    const known = this.frames.get(position);
    if (known !== undefined) return known;
    const { functions } = this.parts;
    const { functionId, argumentCount, call, points } = this.reader.read(RECORDS.frame, position);
    const fn = functions.lower(functions.ofId(functionId));
    const parent = call && this.frame(call.frame);
    const frame = parent
      ? parent.childAt(parent.fn.ir.blocks[call.block], call.index, fn, argumentCount)
      : fn.rootFrame(argumentCount);
    this.frames.set(position, frame);
    for (const { block, index, count, versions } of frame.root.generation === 0 ? points : []) {
      const point = frame.pointAt(fn.ir.blocks[block].instructions[index]);
      if (point.count > 0) continue;
      point.count = count;
      point.versions = versions.map(({ context, address }) => ({ context, address, isSettled: true }));
    }
    return frame;
  }
}
