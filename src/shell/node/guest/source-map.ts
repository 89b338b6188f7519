/** https://nodejs.org/api/module.html#source-map-v3-support */
import { requireObject } from './errors';
import { usePackage } from './packages';
import { sourceMaps } from './process';
import { fileURLToPath } from './url';

interface Tracing {
  AnyMap(payload: unknown, url?: string): { readonly resolvedSources: string[]; readonly names: string[] };
  decodedMappings(map: object): number[][][];
}

const tracing = usePackage<Tracing>('trace-mapping');
const found = new Map<string, SourceMap | undefined>();

export class SourceMap {
  readonly #json: string;
  readonly #map: ReturnType<Tracing['AnyMap']>;
  readonly #lineLengths: unknown;

  constructor(payload: unknown, { lineLengths }: Members = {}) {
    requireObject('payload', payload);
    this.#json = JSON.stringify(payload);
    this.#map = tracing.AnyMap(this.#json);
    this.#lineLengths = lineLengths;
  }

  get payload(): unknown {
    return JSON.parse(this.#json);
  }

  get lineLengths(): unknown {
    return this.#lineLengths;
  }

  /** The last mapping that starts at or before a place. Lines and columns count from 0. */
  findEntry(line: number, column: number): Members {
    const lines = tracing.decodedMappings(this.#map);
    for (let generatedLine = Math.min(line, lines.length - 1); generatedLine >= 0; generatedLine--) {
      const segment = lines[generatedLine].findLast(([start]) => generatedLine < line || start <= column);
      if (segment === undefined) continue;
      const [generatedColumn, source, originalLine, originalColumn, name] = segment;
      const originalSource = this.#map.resolvedSources[source];
      return {
        generatedLine,
        generatedColumn,
        originalSource,
        originalLine,
        originalColumn,
        name: this.#map.names[name],
      };
    }
    return {};
  }

  /** The same, counting from 1. */
  findOrigin(line: number, column: number): Members {
    const entry = this.findEntry(line - 1, column - 1) as Record<string, number>;
    if (entry.originalSource === undefined) return {};
    return {
      name: entry.name,
      fileName: entry.originalSource,
      lineNumber: entry.originalLine + line - entry.generatedLine,
      columnNumber: entry.originalColumn + column - entry.generatedColumn,
    };
  }
}

function readMap(path: string): SourceMap | undefined {
  const [url, json] = engine.ask('sourceMapOf', path) ?? [];
  if (json === undefined) return undefined;
  try {
    return new SourceMap({ ...JSON.parse(json), sources: tracing.AnyMap(json, url).resolvedSources, sourceRoot: '' });
  } catch {
    return undefined;
  }
}

/** As in Node, it finds none unless stacks follow source maps. */
export function findSourceMap(location: unknown): SourceMap | undefined {
  if (!sourceMaps.areFollowed || typeof location !== 'string') return undefined;
  const path = location.startsWith('file:') ? fileURLToPath(location) : location;
  if (!found.has(path)) found.set(path, readMap(path));
  return found.get(path);
}
