/** Finds a source's map, and the places that it leads to: https://tc39.es/ecma426/ */
import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Source } from '../../../compiler/protocol';
import type { Places } from '../../../engine/places';

const MAP_COMMENT = /\/[*/][#@]\s+sourceMappingURL=([^\s*]+)/g;

/** By default the text is the file's. Undefined if it names no map, or one that cannot be read. */
export function readSourceMap(path: string, text: string | undefined): [url: string, json: string] | undefined {
  try {
    const named = [...(text ?? readFileSync(path, 'utf8')).matchAll(MAP_COMMENT)].at(-1)?.[1];
    if (named === undefined) return undefined;
    const fileUrl = pathToFileURL(path);
    const url = new URL(named, fileUrl);
    if (url.protocol !== 'data:') return [url.href, readFileSync(url, 'utf8')];
    const [, format, data] = /^([^,]*),(.*)$/s.exec(url.pathname)!;
    return [
      fileUrl.href,
      format.endsWith(';base64') ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data),
    ];
  } catch {
    return undefined;
  }
}

function mapOf({ name, referrer = name, text }: Source): SourceMap | undefined {
  const [url, json] = readSourceMap(referrer, text) ?? [];
  try {
    const payload = JSON.parse(json!) as SourceMapPayload;
    const sources = payload.sources?.map((source) => new URL((payload.sourceRoot ?? '') + source, url).href);
    return new SourceMap({ ...payload, sources });
  } catch {
    // As in Node, a stack then shows the generated code's places.
    return undefined;
  }
}

export function createOriginalFinder(): Places['findOriginal'] {
  const maps = new WeakMap<Source, SourceMap | undefined>();
  return (source, { line, column }) => {
    if (!maps.has(source)) maps.set(source, mapOf(source));
    const entry = maps.get(source)?.findEntry(line - 1, column - 1);
    if (entry === undefined || !('originalSource' in entry) || entry.originalSource === undefined) return undefined;
    const { originalSource, originalLine, originalColumn, name } = entry as typeof entry & { name?: string };
    const file = originalSource.startsWith('file:') ? fileURLToPath(originalSource) : originalSource;
    return { file, line: originalLine + 1, column: originalColumn + 1, name };
  };
}
