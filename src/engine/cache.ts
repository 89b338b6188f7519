/**
 * The directory behind the `cache` option. A file is named for a text and the way it is parsed, and holds a checksum and
 * then the entry. The checksum also covers that name, the format's version and the build, so one test turns away a file
 * that is damaged, misplaced or stale. Whatever goes wrong here, the run goes on as if there were no cache.
 */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { CACHE_FORMAT_VERSION } from '../compiler/protocol';

const HASH = 'sha256';
const CHECKSUM_SIZE = 32;
const NAME_LENGTH = 40;

export class CacheDirectory {
  /** Loading it takes milliseconds, which a run without a cache is spared. */
  private readonly crypto = require('node:crypto') as typeof import('node:crypto');
  private readonly version: string;

  /** Which regular expressions are early errors depends on Node's version. `build` also says how sources are parsed. */
  constructor(
    private readonly path: string,
    build: string,
  ) {
    this.version = `lazuli ${CACHE_FORMAT_VERSION} ${build} ${process.version} `;
  }

  /** `goal` says how the text is parsed. */
  nameOf(goal: string, text: string): string {
    // UTF-8 would make all lone surrogates alike.
    return this.crypto.createHash(HASH).update(`${goal}\n`).update(text, 'utf16le').digest('hex').slice(0, NAME_LENGTH);
  }

  read(name: string): Buffer | undefined {
    const path = `${this.path}/${name}`;
    // Reading a pipe would wait for ever.
    const file = attempt(() => (statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined));
    if (file === undefined) return undefined;
    const bytes = file.subarray(CHECKSUM_SIZE);
    return this.checksum(name, bytes).equals(file.subarray(0, CHECKSUM_SIZE)) ? bytes : undefined;
  }

  /** Takes the bytes of each entry by its name. */
  save(entries: ReadonlyMap<string, Uint8Array>): void {
    if (entries.size === 0) return;
    const suffix = this.crypto.randomUUID();
    attempt(() => mkdirSync(this.path, { recursive: true }));
    for (const [name, bytes] of entries) this.write(name, bytes, suffix);
  }

  private checksum(name: string, bytes: Uint8Array): Buffer {
    return this.crypto
      .createHash(HASH)
      .update(this.version + name)
      .update(bytes)
      .digest();
  }

  /** By renaming, so that another run sees the old file or the new one, and never a part. */
  private write(name: string, bytes: Uint8Array, suffix: string): void {
    const path = `${this.path}/${name}`;
    const temporary = `${path}.${suffix}`;
    try {
      writeFileSync(temporary, Buffer.concat([this.checksum(name, bytes), bytes]), { flag: 'wx' });
      renameSync(temporary, path);
    } catch {
      attempt(() => rmSync(temporary, { force: true }));
    }
  }
}

function attempt<T>(fileOperation: () => T): T | undefined {
  try {
    return fileOperation();
  } catch {
    return undefined;
  }
}
