/** Accounts for emitted code: its size, and for an observer its pieces, with notes on versions and contexts. */
import { REGISTER_NAMES } from '../asm';
import type { Instruction } from '../ir/ir';
import { OPS } from '../ir/ops';
import { Tag, TAG_NAMES, Types } from '../runtime/tags';
import type { Compiler } from './compiler';
import type { Context } from './context';
import type { DataNote } from './options';
import type { Unit } from './unit';
import { FIRST_XMM, MAX_INT32, MIN_INT32, NOWHERE } from './value';
import type { Value } from './value';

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
  private unit: Unit | undefined = undefined;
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

  begin(unit: Unit): void {
    this.unit = unit;
    this.compiler.log?.begin(unit);
    this.outlinedStart = this.compiler.code.outlined.position;
    this.counterBytes.outlined = this.compiler.code.counterBytes.outlined;
  }

  /** For code that belongs to no one function. */
  beginShared(): void {
    this.unit = undefined;
  }

  end(): void {
    this.addPiece(this.outlinedStart, this.compiler.code.outlined.position, true);
  }

  /** Leaves a jump that was taken back out of the code size. */
  discard(unit: Unit, bytes: number): void {
    unit.inlineBytes -= bytes;
  }

  note(text: string): void {
    const offset = this.compiler.asm.position;
    this.notes.push({ offset, text });
  }

  noteInstruction(instruction: Instruction): void {
    const { site, asm, log } = this.compiler;
    log?.noteInstruction();
    const last = this.notes[this.notes.length - 1];
    // An instruction that emitted nothing needs no note.
    if (last !== undefined && last.offset === asm.position && last.text.startsWith(' ')) this.notes.pop();
    this.note(` ${OPS[instruction.op].name}${site.parent === undefined ? '' : ` in ${site.unit.template.name}`}`);
  }

  /** The id of the unit whose inline code has this offset. */
  unitAt(offset: number): number | undefined {
    for (let index = this.pieces.length - 3; index >= 0; index -= 3) {
      if (this.pieces[index] <= offset && offset < this.pieces[index + 1]) return this.pieces[index + 2];
    }
    return undefined;
  }

  private addPiece(start: number, end: number, outlined: boolean): void {
    const { unit } = this;
    const { code, options } = this.compiler;
    const half = outlined ? 'outlined' : 'inline';
    const size = end - start - (code.counterBytes[half] - this.counterBytes[half]);
    this.counterBytes[half] = code.counterBytes[half];
    if (unit === undefined || end === start) return;
    if (outlined) {
      unit.outlinedBytes += size;
    } else {
      unit.inlineBytes += size;
      this.pieces.push(start, end, unit.id);
      this.compiler.log?.addPiece(start, end);
    }
    const { observer } = options;
    if (observer === undefined) return;
    const notes = outlined ? [] : this.notes.splice(0);
    const data = outlined ? this.data.splice(0) : [];
    const emitted = this.wantsNotes ? code.inline.bytes.slice(start, end) : undefined;
    observer.onCode?.({ template: unit.template, start, end, outlined, notes, data, emitted });
  }
}
