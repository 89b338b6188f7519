/** What a report records of how it was made. */
import { arch, cpus, release, totalmem, type } from 'node:os';
import { version } from '../../package.json';

export interface Provenance {
  readonly engine: string;
  readonly node: string;
  readonly machine: string;
  /** The options that every run had. */
  readonly options: string;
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
    date: new Date().toISOString(),
  };
}
