/** The stretches of machine code that a guest has, for listings. Those of the precompiled library come from a file. */
import type { CodePiece, CompilerCalls } from '../compiler/protocol';

export interface ListedPiece extends CodePiece {
  /** Its bytes before any patch. Empty unless the observer `wantsNotes`. */
  readonly emitted: Uint8Array;
}

type SavedPiece = CodePiece & { readonly emitted: string };

/** Not imported, since a plain run should not load it. */
function zlib(): typeof import('node:zlib') {
  return require('node:zlib');
}

/** Gives the parts of bytes that lie end to end, one at each call. */
export function cutterOf(bytes: Uint8Array): (length: number) => Uint8Array {
  let offset = 0;
  return (length) => bytes.subarray(offset, (offset += length));
}

/** Those of this run, in the order of their emission. */
export function piecesOf(compiler: CompilerCalls): ListedPiece[] {
  const next = cutterOf(compiler.emittedCode());
  const pieces = JSON.parse(compiler.codePieces()) as CodePiece[];
  return pieces.map((piece) => ({ ...piece, emitted: next(piece.end - piece.start) }));
}

export function packPieces(pieces: readonly ListedPiece[]): Uint8Array {
  const saved = pieces.map((piece): SavedPiece => ({
    ...piece,
    emitted: Buffer.from(piece.emitted).toString('base64'),
  }));
  return zlib().deflateSync(JSON.stringify(saved), { level: 1 });
}

export function unpackPieces(file: Uint8Array): ListedPiece[] {
  const saved = JSON.parse(zlib().inflateSync(file).toString()) as SavedPiece[];
  return saved.map((piece) => ({ ...piece, emitted: Buffer.from(piece.emitted, 'base64') }));
}

/** One function's pieces, less each jump whose place was taken by the code that falls through from there. */
export function withoutRetractedJumps(pieces: readonly ListedPiece[]): ListedPiece[] {
  return pieces.map((piece, index) => {
    const start = pieces[index + 1]?.start ?? Infinity;
    return piece.start <= start && start < piece.end ? { ...piece, end: start } : piece;
  });
}
