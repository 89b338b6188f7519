/** What the compiler has made, for people and for `perf`. The guest's observer must want listings. */
import { writeFileSync } from 'node:fs';
import type { PrintedGraph } from '../compiler/protocol';
import { piecesOf, unpackPieces, withoutRetractedJumps, type ListedPiece } from '../engine/code-pieces';
import type { Guest } from '../engine/guest';
import type { GuestFunction } from '../engine/guest-functions';
import { nameOfCounter } from '../engine/internals';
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

function listPiece(code: Uint8Array, piece: ListedPiece): string {
  const notes = piece.notes.toSorted((first, second) => first.offset - second.offset);
  let noted = 0;
  let text = '';
  const addNotes = (upTo: number): void => {
    for (; noted < notes.length && notes[noted].offset <= upTo; noted++) text += `${COMMENT}${notes[noted].text}\n`;
  };
  const addCode = (start: number, end: number): void => {
    const emitted = piece.emitted.subarray(start - piece.start, end - piece.start);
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

export function listIr({ compiler, functions, places }: Guest, selector: Selector): string {
  const ids = JSON.parse(compiler.loweredFunctions()) as number[];
  // Precompiled code runs without being lowered, so any function of the library can be named.
  const isName = selector !== EVERYTHING && selector !== '';
  const named = isName ? (JSON.parse(compiler.libraryFunctionsNamed(selector)) as number[]) : [];
  const candidates = Array.from(new Set([...ids, ...named]), (id) => functions.ofId(id));
  return select(candidates, selector)
    .map((fn) => `function ${places.describe(fn)}\n${compiler.printFunction(fn.id)}\n`)
    .join('');
}

export function listGraphs({ compiler, functions, places }: Guest, selector: Selector): string {
  const graphs = JSON.parse(compiler.printedGraphs()) as PrintedGraph[];
  const ids = JSON.parse(compiler.loweredFunctions()) as number[];
  const chosen = select(
    [...new Set(ids)].map((id) => functions.ofId(id)),
    selector,
  );
  const list = (fn: GuestFunction): string[] =>
    graphs
      .filter(({ functionId }) => functionId === fn.id)
      .map(({ pass, lines }) => `function ${places.describe(fn)}, after ${pass}\n${lines.join('\n')}\n\n`);
  return chosen.flatMap(list).join('');
}

/** Code is listed as it was last patched, with any that the run started from. */
export function listAssembly(guest: Guest, selector: Selector): string {
  const section = (title: string, pieces: ListedPiece[]): string =>
    pieces.length === 0 ? '' : `${title}\n${pieces.map((piece) => listPiece(guest.machine.code, piece)).join('')}\n`;
  const functions = piecesByFunction(guest, selector !== '');
  return select([...functions.keys()], selector)
    .map((fn) => {
      const title = `function ${guest.places.describe(fn)}`;
      const [inline, outlined] = halvesOf(functions.get(fn) as ListedPiece[]);
      return section(title, inline) + section(`${title}, out of line`, outlined);
    })
    .join('');
}

export function writePerfMap(guest: Guest): void {
  const symbols = [...piecesByFunction(guest, true)].flatMap(([fn, pieces]) => {
    const name = guest.places.describe(fn);
    return halvesOf(pieces)
      .flat()
      .filter(({ start, end }) => end > start)
      .map(({ start, end }) => ({ address: guest.machine.codeAddress + start, size: end - start, name }));
  });
  const lines = [...symbols, ...(guest.link.describeCode?.() ?? [])].map(
    ({ address, size, name }) => `${address.toString(16)} ${size.toString(16)} ${name}\n`,
  );
  // The one place where perf looks.
  writeFileSync(`/tmp/perf-${process.pid}.map`, lines.join(''));
}

function piecesByFunction(
  { precompiled, compiler, functions }: Guest,
  withPrecompiled: boolean,
): Map<GuestFunction, ListedPiece[]> {
  const earlier = withPrecompiled && precompiled !== undefined ? unpackPieces(precompiled.pieces) : [];
  const groups = new Map<GuestFunction, ListedPiece[]>();
  for (const piece of [...earlier, ...piecesOf(compiler)]) {
    const fn = functions.ofId(piece.functionId);
    if (!groups.has(fn)) groups.set(fn, []);
    groups.get(fn)!.push(piece);
  }
  return groups;
}

function halvesOf(pieces: readonly ListedPiece[]): [inline: ListedPiece[], outlined: ListedPiece[]] {
  return [withoutRetractedJumps(pieces.filter((piece) => !piece.outlined)), pieces.filter((piece) => piece.outlined)];
}

function select(functions: readonly GuestFunction[], selector: Selector): readonly GuestFunction[] {
  if (selector === EVERYTHING) return functions;
  const own = functions.filter((fn) => fn.source !== undefined);
  if (selector === '') return own;
  const isNamed = ({ name }: GuestFunction): boolean => name === selector;
  // The library has a function of almost any everyday name, precompiled whether or not it has run.
  const chosen = (own.some(isNamed) ? own : functions).filter(isNamed);
  if (chosen.length > 0) return chosen;
  const names = [...new Set(own.map((fn) => fn.name))].filter((name) => name !== '');
  throw new UsageError(`no function named '${selector}' has run. These have: ${names.join(', ') || '(none)'}`);
}
