/**
 * The directory behind the `cache` option. A file is named for a text and the way it is parsed, and holds a checksum and
 * then the entry. The checksum also covers that name, the format's version and the build, so one test turns away a file
 * that is damaged, misplaced or stale. Whatever goes wrong here, the run goes on as if there were no cache.
 */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { CACHE_FORMAT_VERSION, CacheEntry, type Cache } from '../compiler';
import { decodeTextNatively } from './decode-text';

const HASH = 'sha256';
const CHECKSUM_SIZE = 32;
const NAME_LENGTH = 40;

export class CacheDirectory implements Cache {
  /** Loading it takes milliseconds, which a run without a cache is spared. */
  private readonly crypto = require('node:crypto') as typeof import('node:crypto');
  private readonly opened: { readonly name: string; readonly entry: CacheEntry }[] = [];
  private readonly version: string;

  /** Which regular expressions are early errors depends on Node's version. */
  constructor(
    private readonly path: string,
    buildHash: string,
  ) {
    this.version = `lazuli ${CACHE_FORMAT_VERSION} ${buildHash} ${process.version} `;
  }

  open(goal: string, text: string): CacheEntry {
    // UTF-8 would make all lone surrogates alike.
    const name = this.crypto
      .createHash(HASH)
      .update(`${goal}\n`)
      .update(text, 'utf16le')
      .digest('hex')
      .slice(0, NAME_LENGTH);
    const entry = new CacheEntry(this.read(name), decodeTextNatively);
    this.opened.push({ name, entry });
    return entry;
  }

  /** Writes the entries that have grown. */
  save(): void {
    const changed = new Map(this.opened.flatMap(({ name, entry }) => (entry.isChanged ? [[name, entry]] : [])));
    this.opened.length = 0;
    if (changed.size === 0) return;
    const suffix = this.crypto.randomUUID();
    attempt(() => mkdirSync(this.path, { recursive: true }));
    for (const [name, entry] of changed) this.write(name, entry.toBytes(), suffix);
  }

  private checksum(name: string, bytes: Uint8Array): Buffer {
    return this.crypto
      .createHash(HASH)
      .update(this.version + name)
      .update(bytes)
      .digest();
  }

  private read(name: string): Buffer | undefined {
    const path = `${this.path}/${name}`;
    // Reading a pipe would wait for ever.
    const file = attempt(() => (statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined));
    if (file === undefined) return undefined;
    const bytes = file.subarray(CHECKSUM_SIZE);
    return this.checksum(name, bytes).equals(file.subarray(0, CHECKSUM_SIZE)) ? bytes : undefined;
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
