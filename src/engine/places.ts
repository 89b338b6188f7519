/** From offsets in a source to lines and columns, and stack traces. */
import { FunctionFlag, type Source } from '../compiler/protocol';
import type { Place } from './errors';
import type { Frame, GuestFunction } from './guest-functions';

export interface Site {
  readonly source: Source;
  readonly position: number;
}

type LineAndColumn = Pick<Place, 'line' | 'column'>;

/** Where a place in generated code came from, by its source map. */
export interface Original extends LineAndColumn {
  readonly file: string;
  readonly name: string | undefined;
}

const LINE_END = /\r\n?|[\n\u2028\u2029]/g;

export function siteOf(frame: Frame | undefined): Site | undefined {
  return frame?.fn.source && { source: frame.fn.source, position: frame.position };
}

export function shownName({ name, flags }: GuestFunction): string {
  return name || (flags & FunctionFlag.TopLevel ? '<top level>' : '<anonymous>');
}

/** A typed array, since a text can have more lines than a plain one may hold. */
function findLineStarts(text: string): Int32Array {
  let count = 1;
  while (LINE_END.test(text)) count++;
  const starts = new Int32Array(count);
  for (let line = 1; LINE_END.test(text); line++) starts[line] = LINE_END.lastIndex;
  return starts;
}

export class Places {
  private readonly lineStarts = new WeakMap<Source, Int32Array>();
  private readonly urls = new WeakMap<Source, string>();
  /** The sources that stack traces have named. */
  private readonly tracedSources = new Map<string, Source>();
  private readonly offsets = new WeakMap<Source, LineAndColumn>();
  /** Set while stack traces follow source maps. */
  findOriginal: ((source: Source, place: LineAndColumn) => Original | undefined) | undefined;

  lineAndColumn({ source, position }: Site): LineAndColumn {
    const line = this.lineAt(source, position);
    return { line, column: position - this.startsOf(source)[line - 1] + 1 };
  }

  placeOf(site: Site): Place {
    const { line, column } = this.lineAndColumn(site);
    return this.placeAt(site.source, line, column);
  }

  /** As `file:line:column`. */
  label(site: Site): string {
    const { line, column } = this.lineAndColumn(site);
    return `${site.source.name}:${line}:${column}`;
  }

  /** A function's name and where it begins. */
  describe(fn: GuestFunction): string {
    const { source, start } = fn;
    return `${shownName(fn)} (${source === undefined ? 'library' : this.label({ source, position: start })})`;
  }

  /** Has stack traces show a module by its URL. */
  setUrl(source: Source, url: string): void {
    this.urls.set(source, url);
  }

  /** Has stack traces add so much to a source's lines, and to the columns of its first line. */
  setOffsets(source: Source, offsets: LineAndColumn): void {
    this.offsets.set(source, offsets);
  }

  positionInTraces(site: Site): LineAndColumn {
    const { line, column } = this.lineAndColumn(site);
    const offsets = this.offsets.get(site.source) ?? { line: 0, column: 0 };
    return { line: line + offsets.line, column: line === 1 ? column + offsets.column : column };
  }

  nameInTraces(source: Source): string {
    return this.urls.get(source) ?? source.name;
  }

  /** A frame as a stack trace shows it, after "at". */
  frameText(name: string, site: Site): string {
    const file = this.nameInTraces(site.source);
    const { line, column } = this.positionInTraces(site);
    if (!this.offsets.has(site.source)) this.tracedSources.set(file, site.source);
    return name === '' ? `${file}:${line}:${column}` : `${name} (${file}:${line}:${column})`;
  }

  /** The same by a source map, if one applies. The function takes the name that the map has for its start. */
  mappedFrameText(name: string, site: Site, functionStart: number): string | undefined {
    const { source } = site;
    const original = this.findOriginal?.(source, this.positionInTraces(site));
    if (original === undefined) return undefined;
    const ownName = this.findOriginal!(source, this.positionInTraces({ source, position: functionStart }))?.name;
    const shown = ownName === undefined ? name : name.replace(/[^. ]*$/, () => ownName);
    return `${shown || '<anonymous>'} (${original.file}:${original.line}:${original.column})`;
  }

  /** One line of a stack trace, after its line break. */
  traceLine(name: string, site: Site): string {
    return `\n    at ${this.frameText(name, site)}`;
  }

  /** The place of a stack trace's first frame outside Node's own modules. */
  topOf(trace: string): Place | undefined {
    const match = /^ {4}at (?!(?:.*\()?node:)(?:.*? \((.*):(\d+):(\d+)\)|(.*):(\d+):(\d+))$/m.exec(trace);
    if (match === null) return undefined;
    const [name, line, column] = match.slice(match[1] === undefined ? 4 : 1);
    const source = this.tracedSources.get(name);
    return source && this.placeAt(source, Number(line), Number(column));
  }

  textOfLine(source: Source, line: number): string {
    const starts = this.startsOf(source);
    return source.text.slice(starts[line - 1], starts[line]).replace(LINE_END, '');
  }

  private placeAt(source: Source, line: number, column: number): Place {
    return { file: source.name, line, column, sourceLine: this.textOfLine(source, line) };
  }

  private lineAt(source: Source, position: number): number {
    const starts = this.startsOf(source);
    let low = 1;
    let high = starts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private startsOf(source: Source): Int32Array {
    const starts = this.lineStarts.get(source) ?? findLineStarts(source.text);
    this.lineStarts.set(source, starts);
    return starts;
  }
}
