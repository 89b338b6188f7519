/** https://url.spec.whatwg.org/#url-class */
import { URL_SETTERS, type UrlSetter } from '../protocol/coding-protocol';
import { codedError, refuseOptions, requireArguments, wrongType } from './errors';
import { isObject } from './types';
import { parseHref, UrlParts } from './url/parts';
import { URLSearchParams, attachToUrl, queryOf } from './url/search-params';

function parse(input: unknown, base: unknown): string | undefined {
  return parseHref(`${input}`, base === undefined ? undefined : `${base}`);
}

/** In the order of Node's prototype. Each has code of its own, so that a hot caller can inline it. */
const READERS = {
  href: (parts: UrlParts) => parts.href,
  origin: (parts: UrlParts) => parts.origin,
  protocol: (parts: UrlParts) => parts.protocol,
  username: (parts: UrlParts) => parts.username,
  password: (parts: UrlParts) => parts.password,
  host: (parts: UrlParts) => parts.host,
  hostname: (parts: UrlParts) => parts.hostname,
  port: (parts: UrlParts) => parts.port,
  pathname: (parts: UrlParts) => parts.pathname,
  search: (parts: UrlParts) => parts.search,
  hash: (parts: UrlParts) => parts.hash,
};

function invalidUrl(input: string, base: string | undefined): Error {
  const details = base === undefined ? { input } : { input, base };
  return Object.assign(codedError(TypeError, 'ERR_INVALID_URL', 'Invalid URL'), details);
}

export class URL {
  #knownParts!: UrlParts;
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
    for (const [part, read] of Object.entries(READERS)) {
      const set = function (this: URL, value: unknown) {
        const text = `${value}`;
        if (part === 'href') this.#replace(text, undefined);
        else this.#change(part as UrlSetter, text);
        if (part === 'href' || part === 'search') this.#attachParameters();
      };
      Object.defineProperty(this.prototype, part, {
        get(this: URL) {
          return read(this.#parts);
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
    this.#replace(`${input}`, base === undefined ? undefined : `${base}`);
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

  #replace(input: string, base: string | undefined): void {
    const href = parseHref(input, base);
    if (href === undefined) throw invalidUrl(input, base);
    this.#knownParts = new UrlParts(href);
    this.#isQueryStale = false;
  }

  /** A value that the part cannot have is ignored. */
  #change(part: UrlSetter, value: string): void {
    const { href } = this.#parts;
    const changed =
      engine.coding.changeUrl(href, URL_SETTERS.indexOf(part), value) ?? engine.ask('changeUrl', href, part, value);
    if (changed !== '') this.#knownParts = new UrlParts(changed);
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
    const { hash, ...leading } = Object.fromEntries(
      Object.entries(READERS).map(([part, read]) => [part, read(this.#parts)]),
    );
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
