/** https://url.spec.whatwg.org/#url-class and https://nodejs.org/api/url.html. The host parses. */
import { URL_PARTS, type UrlPart, type UrlParts } from '../protocol/coding-protocol';
import { codedError, wrongType } from './errors';
import { resolve } from './path';
import { isObject } from './types';
import { URLSearchParams, attachToUrl } from './url-search-params';

function parse(input: unknown, base: unknown): string | undefined {
  return engine.ask('parseUrl', `${input}`, base === undefined ? undefined : `${base}`);
}

export class URL {
  #parts: UrlParts;
  #parameters: URLSearchParams | undefined;
  declare href: string;
  declare pathname: string;

  static {
    for (const part of URL_PARTS) {
      Object.defineProperty(this.prototype, part, {
        get(this: URL) {
          return this.#parts[part];
        },
        set(this: URL, value: unknown) {
          if (part !== 'origin') this.#change(part, `${value}`);
          this.#attachParameters();
        },
        enumerable: true,
        configurable: true,
      });
    }
  }

  constructor(input: unknown, base?: unknown) {
    const parts = parse(input, base);
    if (parts === undefined)
      throw Object.assign(codedError(TypeError, 'ERR_INVALID_URL', 'Invalid URL'), { input: `${input}` });
    this.#parts = JSON.parse(parts);
  }

  static canParse(input: unknown, base?: unknown): boolean {
    return parse(input, base) !== undefined;
  }

  static parse(input: unknown, base?: unknown): URL | null {
    return URL.canParse(input, base) ? new URL(input, base) : null;
  }

  #change(part: UrlPart, value: string): void {
    this.#parts = JSON.parse(engine.ask('changeUrl', this.#parts.href, part, value));
  }

  #attachParameters(): void {
    if (this.#parameters) attachToUrl(this.#parameters, this.#parts.search, (query) => this.#change('search', query));
  }

  get searchParams(): URLSearchParams {
    if (this.#parameters === undefined) {
      this.#parameters = new URLSearchParams();
      this.#attachParameters();
    }
    return this.#parameters;
  }

  toString(): string {
    return this.#parts.href;
  }

  toJSON(): string {
    return this.#parts.href;
  }

  get [Symbol.toStringTag](): string {
    return 'URL';
  }

  [Symbol.for('nodejs.util.inspect.custom')](_depth: number, options: object, inspect: Callback): string {
    const { hash, ...leading } = this.#parts;
    return `URL ${inspect({ ...leading, searchParams: this.searchParams, hash }, options)}`;
  }
}

export function fileURLToPath(url: unknown): string {
  const parts = typeof url === 'string' ? new URL(url) : url;
  if (!isObject(parts)) throw wrongType('path', 'of type string or an instance of URL', url);
  if (parts.protocol !== 'file:')
    throw codedError(TypeError, 'ERR_INVALID_URL_SCHEME', 'The URL must be of scheme file');
  if (parts.hostname !== '') {
    throw codedError(TypeError, 'ERR_INVALID_FILE_URL_HOST', 'File URL host must be "localhost" or empty on linux');
  }
  if (/%2f/i.test(parts.pathname as string)) {
    throw codedError(TypeError, 'ERR_INVALID_FILE_URL_PATH', 'File URL path must not include encoded / characters');
  }
  return decodeURIComponent(parts.pathname as string);
}

function pathToFileURL(path: string): URL {
  const absolute = resolve(path);
  const url = new URL('file://');
  const whole = path.endsWith('/') && absolute !== '/' ? `${absolute}/` : absolute;
  url.pathname = whole.replace(/[%\\\n\r\t]/g, encodeURIComponent);
  return url;
}

export const urlModule = { URL, URLSearchParams, fileURLToPath, pathToFileURL, format: (url: URL) => url.href };
