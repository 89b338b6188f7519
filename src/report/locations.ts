/** Places in the source, as a report names them. */
import { isProgramsOwn } from '../engine/internals';
import { Places } from '../engine/places';
import type { GuestFunction } from '../engine/guest-functions';
import type { Source } from '../compiler/protocol';

export interface Location {
  /** The file, under its short name. */
  readonly source: Source;
  readonly line: number;
  readonly column: number;
}

export class Locations {
  private readonly places = new Places();
  private readonly files = new Map<Source, Source>();

  /** Files below `folder` are named from there. */
  constructor(private readonly folder: string) {}

  isProgram(fn: GuestFunction): boolean {
    return isProgramsOwn(fn);
  }

  shorten(path: string): string {
    return path.startsWith(`${this.folder}/`) ? path.slice(this.folder.length + 1) : path;
  }

  /** Undefined in the library. */
  locate(fn: GuestFunction, position = fn.start): Location | undefined {
    if (fn.source === undefined) return undefined;
    const source = this.fileOf(fn.source);
    return { source, ...this.places.lineAndColumn({ source, position }) };
  }

  /** As `file:line:column`, or `library`. */
  label(fn: GuestFunction, position?: number): string {
    const location = this.locate(fn, position);
    return location === undefined ? 'library' : `${location.source.name}:${location.line}:${location.column}`;
  }

  private fileOf(compiled: Source): Source {
    if (!this.files.has(compiled)) this.files.set(compiled, { name: this.shorten(compiled.name), text: compiled.text });
    return this.files.get(compiled)!;
  }
}
