/** Places in the source, as a report names them. */
import { isProgramsOwn } from '../engine/internals';
import { Places } from '../engine/places';
import type { FunctionTemplate, Source } from '../compiler';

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

  isProgram(template: FunctionTemplate): boolean {
    return isProgramsOwn(template);
  }

  shorten(path: string): string {
    return path.startsWith(`${this.folder}/`) ? path.slice(this.folder.length + 1) : path;
  }

  /** Undefined in the library. */
  locate(template: FunctionTemplate, position = template.start): Location | undefined {
    if (template.source === undefined) return undefined;
    const source = this.fileOf(template.source);
    return { source, ...this.places.lineAndColumn({ source, position }) };
  }

  /** As `file:line:column`, or `library`. */
  label(template: FunctionTemplate, position?: number): string {
    const location = this.locate(template, position);
    return location === undefined ? 'library' : `${location.source.name}:${location.line}:${location.column}`;
  }

  private fileOf(compiled: Source): Source {
    if (!this.files.has(compiled)) this.files.set(compiled, { name: this.shorten(compiled.name), text: compiled.text });
    return this.files.get(compiled)!;
  }
}
