/** What the build leaves in dist/ for an engine to start from. */
import { readFileSync } from 'node:fs';
import { CacheEntry, type Cache } from '../ir';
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

/** Read on first use and never changed, so the engines of a process share them. */
export class Assets {
  private decoded: Library | undefined;
  private readonly images = new Map<Profile, Uint8Array>();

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
    return (this.decoded ??= decodeLibrary(readFileSync(this.libraryPath)));
  }

  image(profile: Profile): Uint8Array {
    if (!this.images.has(profile)) this.images.set(profile, readFileSync(this.imagePath(profile)));
    return this.images.get(profile)!;
  }
}

/** A bundle lies one folder below the package's root, and this source file two. */
export const builtAssets = new Assets(`${__dirname}/${__filename.endsWith('.ts') ? '../..' : '..'}/dist`);
