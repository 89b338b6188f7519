/** The stretches of machine code that a guest has, for listings. Those of the precompiled library come from a file. */
import type { CodePiece, Library } from '../compiler';

type SavedPiece = Omit<CodePiece, 'template' | 'emitted'> & { readonly libraryIndex: number; readonly emitted: string };

/** Not imported, since a plain run should not load it. */
function zlib(): typeof import('node:zlib') {
  return require('node:zlib');
}

/** Those of the library, in the order of their emission. */
export function packPieces(pieces: readonly CodePiece[]): Uint8Array {
  const saved = pieces.flatMap(({ template: { libraryIndex }, emitted = [], ...rest }): SavedPiece[] =>
    libraryIndex < 0 ? [] : [{ ...rest, libraryIndex, emitted: Buffer.from(emitted).toString('base64') }],
  );
  return zlib().deflateSync(JSON.stringify(saved), { level: 1 });
}

export function unpackPieces(file: Uint8Array, library: Library): CodePiece[] {
  const saved = JSON.parse(zlib().inflateSync(file).toString()) as SavedPiece[];
  return saved.map(({ libraryIndex, emitted, ...rest }) => ({
    ...rest,
    template: library.template(libraryIndex),
    emitted: Buffer.from(emitted, 'base64'),
  }));
}

/** One function's pieces, less each jump whose place was taken by the code that falls through from there. */
export function withoutRetractedJumps(pieces: readonly CodePiece[]): CodePiece[] {
  return pieces.map((piece, index) => {
    const start = pieces[index + 1]?.start ?? Infinity;
    return piece.start <= start && start < piece.end ? { ...piece, end: start } : piece;
  });
}
