/** Places in the source, as a report names them. */
import { Places } from '../engine/places';
import type { FunctionTemplate, Source } from '../ir/ir';
import { CORE_PREFIX } from '../shell/node/protocol';
import { unwrap } from '../shell/node/wrapper';

export interface Location {
  /** The file as its author wrote it, without the wrapper of a CommonJS module. */
  readonly source: Source;
  readonly line: number;
  readonly column: number;
}

export class Locations {
  private readonly places = new Places();
  private readonly files = new Map<Source, { source: Source; offset: number }>();

  /** Files below `folder` are named from there. */
  constructor(private readonly folder: string) {}

  /** Node's modules are guest code with a source, but belong with the library. */
  isProgram({ source }: FunctionTemplate): boolean {
    return source !== undefined && !source.name.startsWith(CORE_PREFIX);
  }

  shorten(path: string): string {
    return path.startsWith(`${this.folder}/`) ? path.slice(this.folder.length + 1) : path;
  }

  /** Undefined in the library. */
  locate(template: FunctionTemplate, position = template.start): Location | undefined {
    if (template.source === undefined) return undefined;
    const { source, offset } = this.fileOf(template.source);
    const within = Math.min(Math.max(0, position - offset), source.text.length);
    return { source, ...this.places.lineAndColumn({ source, position: within }) };
  }

  /** As `file:line:column`, or `library`. */
  label(template: FunctionTemplate, position?: number): string {
    const location = this.locate(template, position);
    return location === undefined ? 'library' : `${location.source.name}:${location.line}:${location.column}`;
  }

  private fileOf(compiled: Source): { source: Source; offset: number } {
    let file = this.files.get(compiled);
    if (file === undefined) {
      const { text, offset } = unwrap(compiled.text);
      this.files.set(compiled, (file = { source: { name: this.shorten(compiled.name), text }, offset }));
    }
    return file;
  }
}
