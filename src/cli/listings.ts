/** What the compiler has made, for people and for `perf`. */
import { writeFileSync } from 'node:fs';
import type { JitObserver } from '../bbv';
import { disassemble } from '../engine/disassembly';
import type { Guest } from '../engine/guest';
import { printFunction } from '../engine/internals';
import type { FunctionTemplate, IrFunction } from '../ir/ir';
import { UsageError } from './arguments';

type Piece = Parameters<NonNullable<JitObserver['onCode']>>[0];

/** The name of a function, or '' for all of the program's own. */
type Selector = string;

function hex(offset: number): string {
  return offset.toString(16).padStart(8, '0');
}

function listPiece({ machine }: Guest, piece: Piece): string {
  const notes = [...piece.notes].sort((first, second) => first.offset - second.offset);
  let noted = 0;
  let text = '';
  const addNotes = (upTo: number) => {
    for (; noted < notes.length && notes[noted].offset <= upTo; noted++) text += `          ; ${notes[noted].text}\n`;
  };
  for (const instruction of disassemble(machine.code.subarray(piece.start, piece.end), piece.start)) {
    addNotes(instruction.offset);
    text += `${hex(instruction.offset)}  ${instruction.text}\n`;
  }
  addNotes(Infinity);
  return text;
}

/** Records what is compiled. Code is listed from memory, and so with its branches as they were last patched. */
export class Listings implements JitObserver {
  private readonly lowered = new Map<FunctionTemplate, IrFunction>();
  private readonly pieces = new Map<FunctionTemplate, Piece[]>();

  constructor(readonly wantsNotes: boolean) {}

  onLower(template: FunctionTemplate, ir: IrFunction): void {
    this.lowered.set(template, ir);
  }

  onCode(piece: Piece): void {
    if (!this.pieces.has(piece.template)) this.pieces.set(piece.template, []);
    const pieces = this.pieces.get(piece.template)!;
    // Code that falls through from the piece before has taken the place of that piece's last jump.
    const before = pieces.findLastIndex(({ outlined }) => outlined === piece.outlined);
    if (before >= 0 && pieces[before].start <= piece.start && piece.start < pieces[before].end) {
      pieces[before] = { ...pieces[before], end: piece.start };
    }
    pieces.push(piece);
  }

  ir(guest: Guest, selector: Selector): string {
    return select(this.lowered, selector)
      .map(([template, ir]) => `function ${guest.places.describe(template)}\n${printFunction(ir, guest.library)}\n`)
      .join('');
  }

  assembly(guest: Guest, selector: Selector): string {
    const section = (title: string, pieces: Piece[]) =>
      pieces.length === 0 ? '' : `${title}\n${pieces.map((piece) => listPiece(guest, piece)).join('')}\n`;
    return select(this.pieces, selector)
      .map(([template, pieces]) => {
        const title = `function ${guest.places.describe(template)}`;
        const inline = pieces.filter((piece) => !piece.outlined);
        const outlined = pieces.filter((piece) => piece.outlined);
        return section(title, inline) + section(`${title}, out of line`, outlined);
      })
      .join('');
  }

  writePerfMap(guest: Guest): void {
    const lines = [...this.pieces].flatMap(([template, pieces]) => {
      const name = guest.places.describe(template);
      return pieces.map(
        ({ start, end }) =>
          `${(guest.machine.codeAddress + start).toString(16)} ${(end - start).toString(16)} ${name}\n`,
      );
    });
    // The one place where perf looks.
    writeFileSync(`/tmp/perf-${process.pid}.map`, lines.join(''));
  }
}

function select<T>(records: Map<FunctionTemplate, T>, selector: Selector): [FunctionTemplate, T][] {
  const own = [...records].filter(([template]) => template.source !== undefined);
  if (selector === '') return own;
  const chosen = [...records].filter(([template]) => template.name === selector);
  if (chosen.length > 0) return chosen;
  const names = [...new Set(own.map(([template]) => template.name))].filter((name) => name !== '');
  throw new UsageError(`no function named '${selector}' has run. These have: ${names.join(', ') || '(none)'}`);
}
