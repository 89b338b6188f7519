/** What a report records of how it was made. */
import { arch, cpus, release, totalmem, type } from 'node:os';
import { version } from '../../package.json';

export interface Provenance {
  readonly engine: string;
  readonly node: string;
  readonly machine: string;
  /** The options that every run had. */
  readonly options: string;
  /** No run starts from the library's precompiled code, as a plain run under the defaults does. */
  readonly freshLibrary: true;
  readonly date: string;
}

export function provenanceOf(flags: readonly string[]): Provenance {
  const processors = cpus();
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return {
    engine: `Lazuli ${version}`,
    node: process.version,
    machine: `${processors.length} × ${processors[0]?.model.trim()}, ${memory}, ${type()} ${release()} ${arch()}`,
    options: flags.join(' '),
    freshLibrary: true,
    date: new Date().toISOString(),
  };
}
