/** What the compiler has made, for people and for `perf`. */
import { writeFileSync } from 'node:fs';
import type { CodePiece, FunctionTemplate, JitObserver } from '../compiler';
import { unpackPieces, withoutRetractedJumps } from '../engine/code-pieces';
import type { Guest } from '../engine/guest';
import { nameOfCounter, printFunction } from '../engine/internals';
import { applyPatches, counterOf, type FinalInstruction } from '../engine/patches';
import { UsageError } from './arguments';

/** The name of a function, '' for all that have a source, or `EVERYTHING`. */
type Selector = string;

const EVERYTHING = '*';
const COMMENT = `${' '.repeat(10)}; `;

function hex(offset: number): string {
  return offset.toString(16).padStart(8, '0');
}

function listInstruction(instruction: FinalInstruction): string {
  if (instruction.isOverwritten) return `${COMMENT}overwritten: ${hex(instruction.offset)}  ${instruction.text}\n`;
  const counter = counterOf(instruction);
  return `${hex(instruction.offset)}  ${instruction.text}${counter ? ` ; counts ${nameOfCounter(counter)}` : ''}\n`;
}

function listPiece(code: Uint8Array, piece: CodePiece): string {
  const notes = piece.notes.toSorted((first, second) => first.offset - second.offset);
  let noted = 0;
  let text = '';
  const addNotes = (upTo: number): void => {
    for (; noted < notes.length && notes[noted].offset <= upTo; noted++) text += `${COMMENT}${notes[noted].text}\n`;
  };
  const addCode = (start: number, end: number): void => {
    const emitted = (piece.emitted as Uint8Array).subarray(start - piece.start, end - piece.start);
    for (const instruction of applyPatches(start, emitted, code)) {
      addNotes(instruction.offset);
      text += listInstruction(instruction);
    }
  };
  let position = piece.start;
  for (const data of piece.data) {
    addCode(position, data.start);
    text += `${COMMENT}${data.end - data.start} bytes of data at ${hex(data.start)}: ${data.text}\n`;
    position = data.end;
  }
  addCode(position, piece.end);
  addNotes(Infinity);
  return text;
}

/** Records what is compiled. Code is listed as it was last patched, with any that the run started from. */
export class Listings implements JitObserver {
  private readonly lowered = new Set<FunctionTemplate>();
  private readonly pieces: CodePiece[] = [];

  constructor(readonly wantsNotes: boolean) {}

  onLower(template: FunctionTemplate): void {
    this.lowered.add(template);
  }

  onCode(piece: CodePiece): void {
    this.pieces.push(piece);
  }

  ir({ library, places }: Guest, selector: Selector): string {
    // Precompiled code runs without being lowered, so any function of the library can be named.
    const others = selector === EVERYTHING ? 0 : library.functionCount;
    const templates = new Set([
      ...this.lowered,
      ...Array.from({ length: others }, (_, index) => library.template(index)),
    ]);
    return select([...templates], selector)
      .map((template) => `function ${places.describe(template)}\n${printFunction(template.lower(), library)}\n`)
      .join('');
  }

  assembly(guest: Guest, selector: Selector): string {
    const section = (title: string, pieces: CodePiece[]): string =>
      pieces.length === 0 ? '' : `${title}\n${pieces.map((piece) => listPiece(guest.machine.code, piece)).join('')}\n`;
    const functions = this.byFunction(guest, selector !== '');
    return select([...functions.keys()], selector)
      .map((template) => {
        const title = `function ${guest.places.describe(template)}`;
        const [inline, outlined] = halvesOf(functions.get(template) as CodePiece[]);
        return section(title, inline) + section(`${title}, out of line`, outlined);
      })
      .join('');
  }

  writePerfMap(guest: Guest): void {
    const lines = [...this.byFunction(guest, true)].flatMap(([template, pieces]) => {
      const name = guest.places.describe(template);
      return halvesOf(pieces)
        .flat()
        .filter(({ start, end }) => end > start)
        .map(
          ({ start, end }) =>
            `${(guest.machine.codeAddress + start).toString(16)} ${(end - start).toString(16)} ${name}\n`,
        );
    });
    // The one place where perf looks.
    writeFileSync(`/tmp/perf-${process.pid}.map`, lines.join(''));
  }

  private byFunction({ precompiled, library }: Guest, withPrecompiled: boolean): Map<FunctionTemplate, CodePiece[]> {
    const earlier = withPrecompiled && precompiled !== undefined ? unpackPieces(precompiled.pieces, library) : [];
    const functions = new Map<FunctionTemplate, CodePiece[]>();
    for (const piece of [...earlier, ...this.pieces]) {
      if (!functions.has(piece.template)) functions.set(piece.template, []);
      functions.get(piece.template)!.push(piece);
    }
    return functions;
  }
}

function halvesOf(pieces: readonly CodePiece[]): [inline: CodePiece[], outlined: CodePiece[]] {
  return [withoutRetractedJumps(pieces.filter((piece) => !piece.outlined)), pieces.filter((piece) => piece.outlined)];
}

function select(templates: readonly FunctionTemplate[], selector: Selector): readonly FunctionTemplate[] {
  if (selector === EVERYTHING) return templates;
  const own = templates.filter((template) => template.source !== undefined);
  if (selector === '') return own;
  const isNamed = ({ name }: FunctionTemplate): boolean => name === selector;
  // The library has a function of almost any everyday name, precompiled whether or not it has run.
  const chosen = (own.some(isNamed) ? own : templates).filter(isNamed);
  if (chosen.length > 0) return chosen;
  const names = [...new Set(own.map((template) => template.name))].filter((name) => name !== '');
  throw new UsageError(`no function named '${selector}' has run. These have: ${names.join(', ') || '(none)'}`);
}
