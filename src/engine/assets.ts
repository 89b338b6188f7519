/** What the build leaves in dist/ for an engine to start from. */
import { readFileSync } from 'node:fs';
import { CacheEntry, type Cache } from '../ir';
import { mapFile } from '../runtime';
import type { Library } from '../ir/ir';
import { decodeLibrary } from '../ir/library/decode';

/** Each profile has a heap image, in which the library function named here has added its globals to ECMAScript's. */
export const PROFILES = {
  plain: undefined,
  bare: 'installPrint',
  test262: 'installTest262',
  shell: 'installShell',
} as const;

export type Profile = keyof typeof PROFILES;

/** A heap, and the library's code as compiled for that heap under the default settings. */
export interface Image {
  readonly heap: Uint8Array;
  readonly code?: Uint8Array;
}

/** The file is the length of the code, the code, and the heap. */
export function packImage({ heap, code = new Uint8Array() }: Image): Uint8Array {
  return Buffer.concat([new Uint8Array(Uint32Array.of(code.length).buffer), code, heap]);
}

function unpackImage(file: Buffer): Image {
  const end = 4 + file.readUInt32LE(0);
  return { heap: file.subarray(end), code: end > 4 ? file.subarray(4, end) : undefined };
}

/** Read on first use and never changed, so the engines of a process share them. */
export class Assets {
  private decoded: Library | undefined;
  private readonly images = new Map<Profile, Image>();

  constructor(private readonly directory: string) {}

  get libraryPath(): string {
    return `${this.directory}/library.bin`;
  }

  /** One of the files of src/shell/node/guest, as the build leaves it. */
  nodeFilePath(name: string): string {
    return `${this.directory}/node/${name}.js`;
  }

  /** A script or style sheet of the reports' pages. */
  pagePath(file: string): string {
    return `${this.directory}/pages/${file}`;
  }

  /** Holds that file and nothing else, with every function lowered. */
  nodeFileCache(name: string): Cache {
    return { open: () => new CacheEntry(readFileSync(`${this.directory}/node/${name}.ir`)) };
  }

  /** Changes whenever the engine's sources do. */
  get buildHash(): string {
    return readFileSync(`${this.directory}/build-hash`, 'latin1');
  }

  imagePath(profile: Profile): string {
    return `${this.directory}/${profile}.image`;
  }

  get library(): Library {
    return (this.decoded ??= decodeLibrary(mapFile(this.libraryPath)));
  }

  image(profile: Profile): Image {
    if (!this.images.has(profile)) this.images.set(profile, unpackImage(mapFile(this.imagePath(profile))));
    return this.images.get(profile)!;
  }
}

/** A bundle lies one folder below the package's root, and this source file two. */
export const builtAssets = new Assets(`${__dirname}/${__filename.endsWith('.ts') ? '../..' : '..'}/dist`);
