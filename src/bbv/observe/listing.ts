/** Accounts for emitted code: its size, and for an observer its pieces, with notes on versions and contexts. */
import { REGISTER_NAMES } from '../../asm';
import type { Instruction } from '../../ir/ir';
import { OPS } from '../../ir/ops';
import { Tag, TAG_NAMES, Types } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import type { Context } from '../context/context';
import { FIRST_XMM, MAX_INT32, MIN_INT32, NOWHERE, type Value } from '../context/value';
import type { CompiledFunction } from '../functions/compiled-function';
import type { DataNote } from '../options';

export function describeTypes(types: Types): string {
  if ((types | Types.Hole) === Types.Any) return 'unknown';
  return TAG_NAMES.filter((_, tag) => types & (1 << tag)).join('|');
}

export function describeValue(value: Value): string {
  const { constant, register, slot, low, high } = value;
  const parts = [describeTypes(value.types)];
  if (constant === undefined) {
    if (value.virtual !== undefined) parts.push('virtual');
    if (low !== MIN_INT32 || high !== MAX_INT32) parts.push(`${low}..${high}`);
    if (register !== NOWHERE)
      parts.push(register < FIRST_XMM ? REGISTER_NAMES[register] : `xmm${register - FIRST_XMM}`);
    if (slot !== NOWHERE) parts.push(`[rbp-${8 * (slot + 1)}]`);
  } else if ((value.types & (Types.Nullish | Types.Hole)) === 0) {
    parts.push(constant.tag >= Tag.String ? `@${constant.payload.toString(16)}` : `${constant.payload}`);
  }
  if (value.knownShape !== 0) parts.push(`shape@${value.shape.toString(16)}`);
  return parts.join(' ');
}

export function describeContext(context: Context): string {
  return context.names.flatMap((value, name) => (value ? [`s${name}: ${describeValue(value)}`] : [])).join(', ');
}

export class Listing {
  readonly wantsNotes: boolean;
  /** Each stretch of inline code, in the order of emission: its start, its end and its unit's id. */
  private readonly pieces: number[] = [];
  private fn: CompiledFunction | undefined = undefined;
  private outlinedStart = 0;
  /** `CodeSpace.counterBytes` at the start of the pieces in hand. */
  private readonly counterBytes = { inline: 0, outlined: 0 };
  private readonly data: DataNote[] = [];
  private readonly notes: { offset: number; text: string }[] = [];

  constructor(private readonly compiler: Compiler) {
    this.wantsNotes = compiler.options.observer?.wantsNotes === true;
    compiler.code.onInlineCode = (start, end) => this.addPiece(start, end, false);
    if (this.wantsNotes) compiler.code.onData = (start, end, text) => this.data.push({ start, end, text });
  }

  begin(fn: CompiledFunction): void {
    this.fn = fn;
    this.compiler.log?.begin(fn);
    this.outlinedStart = this.compiler.code.outlined.position;
    this.counterBytes.outlined = this.compiler.code.counterBytes.outlined;
  }

  /** For code that belongs to no one function. */
  beginShared(): void {
    this.fn = undefined;
  }

  end(): void {
    this.addPiece(this.outlinedStart, this.compiler.code.outlined.position, true);
  }

  /** Leaves a jump that was taken back out of the code size. */
  discard(fn: CompiledFunction, bytes: number): void {
    fn.inlineBytes -= bytes;
  }

  note(text: string): void {
    const offset = this.compiler.asm.position;
    this.notes.push({ offset, text });
  }

  noteInstruction(instruction: Instruction): void {
    const { frame, asm, log } = this.compiler;
    log?.noteInstruction();
    const last = this.notes[this.notes.length - 1];
    // An instruction that emitted nothing needs no note.
    if (last !== undefined && last.offset === asm.position && last.text.startsWith(' ')) this.notes.pop();
    this.note(` ${OPS[instruction.op].name}${frame.parent === undefined ? '' : ` in ${frame.fn.template.name}`}`);
  }

  /** The id of the unit whose inline code has this offset. */
  unitAt(offset: number): number | undefined {
    for (let index = this.pieces.length - 3; index >= 0; index -= 3) {
      if (this.pieces[index] <= offset && offset < this.pieces[index + 1]) return this.pieces[index + 2];
    }
    return undefined;
  }

  private addPiece(start: number, end: number, outlined: boolean): void {
    const { fn } = this;
    const { code, options } = this.compiler;
    const half = outlined ? 'outlined' : 'inline';
    const size = end - start - (code.counterBytes[half] - this.counterBytes[half]);
    this.counterBytes[half] = code.counterBytes[half];
    if (fn === undefined || end === start) return;
    if (outlined) {
      fn.outlinedBytes += size;
    } else {
      fn.inlineBytes += size;
      this.pieces.push(start, end, fn.id);
      this.compiler.log?.addPiece(start, end);
    }
    const { observer } = options;
    if (observer === undefined) return;
    const notes = outlined ? [] : this.notes.splice(0);
    const data = outlined ? this.data.splice(0) : [];
    const emitted = this.wantsNotes ? code.inline.bytes.slice(start, end) : undefined;
    observer.onCode?.({ template: fn.template, start, end, outlined, notes, data, emitted });
  }
}
