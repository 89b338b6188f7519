/** What the build leaves in dist/ for an engine to start from. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { mapFile, releaseFile, SealedFile } from '../runtime';
import { NotBuilt } from './errors';

/** Each profile has a heap image, in which the library function named here has added its globals to ECMAScript's. */
export const PROFILES = {
  plain: undefined,
  bare: 'installPrint',
  test262: 'installTest262',
  shell: 'installShell',
} as const;

export type Profile = keyof typeof PROFILES;

/** The image `node` is the shell's with the cold code of Node's everyday modules. It is of use only with that code. */
export type ImageName = Profile | 'node';

/** The library's code as compiled for one heap under the default settings, and its pieces, which only listings read. */
export interface Precompiled {
  readonly code: Int32Array;
  readonly pieces: Uint8Array;
}

export interface Image {
  readonly heap: Uint8Array;
  readonly precompiled?: Precompiled;
  /** Call it when a part has been copied. */
  release?(): void;
}

/** The file is the lengths of the code and of the heap, the code, the heap and the pieces. */
export function packImage(heap: Uint8Array, code: Uint8Array, pieces: Uint8Array): Uint8Array {
  return Buffer.concat([new Uint8Array(Uint32Array.of(code.length, heap.length).buffer), code, heap, pieces]);
}

function unpackImage(file: Uint8Array): Image {
  const lengths = new Uint32Array(file.buffer, 0, 2);
  const codeEnd = 8 + lengths[0];
  const heapEnd = codeEnd + lengths[1];
  const precompiled = { code: new Int32Array(file.buffer, 8, (codeEnd - 8) >> 2), pieces: file.subarray(heapEnd) };
  return { heap: file.subarray(codeEnd, heapEnd), precompiled, release: () => releaseFile(file) };
}

/** Read on first use and never changed, so the engines of a process share them. */
export class Assets {
  private readonly images = new Map<string, Image>();
  private sealed: SealedFile | undefined;

  constructor(private readonly directory: string) {}

  /** The package's commands lie beside this folder. */
  get binFolder(): string {
    return resolve(this.directory, '../bin');
  }

  /** Code that few runs need, and that the command's own bundle so leaves out. */
  loadBundle<Exports>(name: string): Exports {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return require(`${this.directory}/${name}.js`) as Exports;
  }

  get libraryPath(): string {
    return `${this.directory}/library.bin`;
  }

  /** The library's text and where its functions are in it, which only the reports read. */
  get librarySourcesPath(): string {
    return `${this.directory}/library-sources.gz`;
  }

  /** One of the files of src/shell/node/guest, as the build leaves it. */
  nodeFilePath(name: string): string {
    return `${this.directory}/node/${name}.js`;
  }

  /** A script or style sheet of the reports' pages. */
  pagePath(file: string): string {
    return `${this.directory}/pages/${file}`;
  }

  /** The cache entry of that file, with every function lowered. */
  nodeFileEntry(name: string): Uint8Array {
    return readFileSync(`${this.directory}/node/${name}.ir`);
  }

  /** Changes whenever the engine's sources do. */
  get buildHash(): string {
    return readFileSync(`${this.directory}/build-hash`, 'latin1');
  }

  /** A counted run starts from the same heap and the same code as a plain one, but with counters in that code. */
  imagePath(name: ImageName, isCounted: boolean): string {
    return `${this.directory}/${name}${isCounted ? '-counted' : ''}.image`;
  }

  image(name: ImageName, isCounted: boolean): Image {
    const path = this.imagePath(name, isCounted);
    if (!this.images.has(path)) this.images.set(path, unpackImage(this.requireBuilt(path, mapFile)));
    return this.images.get(path)!;
  }

  /** The bundle of src/compiler/guest. */
  get compilerScript(): string {
    return readFileSync(`${this.directory}/compiler-guest.js`, 'utf8');
  }

  get compilerImagePath(): string {
    return `${this.directory}/compiler.image`;
  }

  /** Changes with all that the compiler's image must agree with: the compiler, the library and the addon. */
  get compilerStamp(): string {
    return readFileSync(`${this.directory}/compiler-stamp`, 'utf8');
  }

  get compilerImage(): SealedFile {
    const path = this.compilerImagePath;
    this.sealed ??= this.requireBuilt(path, () => SealedFile.open(path, this.compilerStamp));
    if (this.sealed === undefined) throw new NotBuilt(path, 'is damaged, or is left from another build');
    return this.sealed;
  }

  private requireBuilt<T>(path: string, open: (path: string) => T): T {
    try {
      return open(path);
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? new NotBuilt(path, 'is missing') : error;
    }
  }
}

/** A bundle lies one folder below the package's root, and this source file two. */
export const builtAssets = new Assets(`${__dirname}/${__filename.endsWith('.ts') ? '../..' : '..'}/dist`);
