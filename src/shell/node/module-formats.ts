/** What kind of module a file or a `data:` URL says that it is. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import type { ModuleContent } from '../../engine/modules';
import { moduleError } from './module-errors';
import type { ModuleFormat } from './protocol';

/** The extensions that can be imported. Those without a format take their package's. */
const FORMATS_BY_EXTENSION = new Map<string, ModuleFormat | undefined>([
  ['', undefined],
  ['.js', undefined],
  ['.ts', undefined],
  ['.cjs', 'commonjs'],
  ['.cts', 'commonjs'],
  ['.mjs', 'module'],
  ['.mts', 'module'],
  ['.json', 'json'],
]);

const DATA_URL = /^(?<mediaType>[^/]+\/[^;,]+)[^,]*?(?<base64>;base64)?,(?<data>[^]*)$/;

export function checkImportable(path: string): void {
  const extension = extname(path);
  if (FORMATS_BY_EXTENSION.has(extension)) return;
  throw moduleError('ERR_UNKNOWN_FILE_EXTENSION', `Unknown file extension "${extension}" for ${path}`, TypeError);
}

export function readDataUrl(url: string): ModuleContent {
  const { mediaType, base64, data } = DATA_URL.exec(new URL(url).pathname)?.groups ?? {};
  if (data === undefined) throw Object.assign(moduleError('ERR_INVALID_URL', 'Invalid URL', TypeError), { input: url });
  const decoded = decodeURIComponent(data);
  const text = (base64 ? Buffer.from(decoded, 'base64').toString() : decoded).replace(/^\ufeff/, '');
  if (/^\s*(text|application)\/javascript\s*$/i.test(mediaType)) return { kind: 'source', text };
  if (mediaType === 'application/json') return { kind: 'json', text };
  throw moduleError('ERR_UNKNOWN_MODULE_FORMAT', `Unknown module format: ${mediaType} for URL ${url}`, RangeError);
}

function readPackageType(path: string): ModuleFormat | undefined {
  try {
    const { type } = JSON.parse(readFileSync(path, 'utf8').trimStart()) as { type?: unknown };
    return type === 'module' || type === 'commonjs' ? type : undefined;
  } catch (error) {
    throw moduleError('ERR_INVALID_PACKAGE_CONFIG', `Invalid package config ${path}: ${(error as Error).message}`);
  }
}

/** What a file's name, or else the nearest package.json, says that it is. */
export class DeclaredFormats {
  private readonly typesByDirectory = new Map<string, ModuleFormat | undefined>();

  of(path: string): ModuleFormat | undefined {
    const extension = extname(path);
    if (!FORMATS_BY_EXTENSION.has(extension)) return undefined;
    return FORMATS_BY_EXTENSION.get(extension) ?? this.packageTypeIn(dirname(path));
  }

  private packageTypeIn(directory: string): ModuleFormat | undefined {
    if (!this.typesByDirectory.has(directory)) this.typesByDirectory.set(directory, this.findPackageType(directory));
    return this.typesByDirectory.get(directory);
  }

  private findPackageType(directory: string): ModuleFormat | undefined {
    if (basename(directory) === 'node_modules') return undefined;
    if (existsSync(`${directory}/package.json`)) return readPackageType(`${directory}/package.json`);
    return directory === '/' ? undefined : this.packageTypeIn(dirname(directory));
  }
}
