/** https://url.spec.whatwg.org/#url-class. The host parses. */
import { URL_PARTS, type UrlPart, type UrlParts } from '../protocol/coding-protocol';
import { codedError, refuseOptions, requireArguments, wrongType } from './errors';
import { isObject } from './types';
import { URLSearchParams, attachToUrl, queryOf } from './url-search-params';

function parse(input: unknown, base: unknown): string | undefined {
  return engine.ask('parseUrl', `${input}`, base === undefined ? undefined : `${base}`);
}

function invalidUrl(input: unknown, base: unknown): Error {
  const details = base === undefined ? { input: `${input}` } : { input: `${input}`, base: `${base}` };
  return Object.assign(codedError(TypeError, 'ERR_INVALID_URL', 'Invalid URL'), details);
}

export class URL {
  #knownParts: UrlParts;
  /** Whether the parameters have changed since the parts were worked out. */
  #isQueryStale = false;
  #parameters: URLSearchParams | undefined;
  declare href: string;
  declare protocol: string;
  declare username: string;
  declare password: string;
  declare hostname: string;
  declare port: string;
  declare pathname: string;
  declare search: string;
  declare hash: string;

  static {
    for (const part of URL_PARTS) {
      const set = function (this: URL, value: unknown) {
        this.#change(part, `${value}`);
        this.#attachParameters();
      };
      Object.defineProperty(this.prototype, part, {
        get(this: URL) {
          return this.#parts[part];
        },
        set: part === 'origin' ? undefined : set,
        enumerable: true,
        configurable: true,
      });
    }
    for (const name of ['searchParams', 'toString', 'toJSON']) {
      Object.defineProperty(this.prototype, name, { enumerable: true });
    }
  }

  constructor(input: unknown, base?: unknown) {
    requireArguments(arguments.length, 'url');
    const parts = parse(input, base);
    if (parts === undefined) throw invalidUrl(input, base);
    this.#knownParts = JSON.parse(parts);
  }

  static canParse(input: unknown, base?: unknown): boolean {
    requireArguments(arguments.length, 'url');
    return parse(input, base) !== undefined;
  }

  static parse(input: unknown, base?: unknown): URL | null {
    requireArguments(arguments.length, 'url');
    return URL.canParse(input, base) ? new URL(input, base) : null;
  }

  get #parts(): UrlParts {
    if (this.#isQueryStale) {
      this.#isQueryStale = false;
      this.#change('search', queryOf(this.#parameters!));
    }
    return this.#knownParts;
  }

  #change(part: UrlPart, value: string): void {
    this.#knownParts = JSON.parse(engine.ask('changeUrl', this.#parts.href, part, value));
  }

  #attachParameters(): void {
    if (this.#parameters) attachToUrl(this.#parameters, this.#parts.search, () => (this.#isQueryStale = true));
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

  [Symbol.for('nodejs.util.inspect.custom')](depth: number, options: object, inspect: Callback): unknown {
    if (depth < 0) return this;
    const { hash, ...leading } = this.#parts;
    return `${this.constructor.name} ${inspect({ ...leading, searchParams: this.searchParams, hash }, options)}`;
  }
}

/** Tells a URL, perhaps of another implementation, from what `url.parse` gives and from options. */
export function isUrl(value: unknown): value is Members {
  return (
    isObject(value) && Boolean(value.href && value.protocol) && value.auth === undefined && value.path === undefined
  );
}

export function fileURLToPath(url: unknown, options?: unknown): string {
  refuseOptions('url.fileURLToPath', options, ['windows']);
  const parts = typeof url === 'string' ? new URL(url) : url;
  if (!isUrl(parts)) throw wrongType('path', 'of type string or an instance of URL', url);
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
