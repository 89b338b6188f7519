/** The parts of a URL, found in its serialisation: https://url.spec.whatwg.org/#url-serializing */

const SCHEMES_WITH_ORIGINS = ['https:', 'http:', 'wss:', 'ws:', 'ftp:'];

const [NUMBER_SIGN, SLASH, COLON, QUESTION_MARK, AT_SIGN, CLOSING_BRACKET] = [0x23, 0x2f, 0x3a, 0x3f, 0x40, 0x5d];

/** Undefined for what is no URL. */
export function parseHref(input: string, base?: string): string | undefined {
  return (engine.coding.parseUrl(input, base) ?? engine.ask('parseUrl', input, base)) || undefined;
}

/** A delimiter that lies within a part is percent-encoded, but for the colons of an IPv6 address. */
export class UrlParts {
  readonly #protocolEnd: number;
  readonly #hostStart: number;
  readonly #hostnameEnd: number;
  readonly #hostEnd: number;
  readonly #pathEnd: number;
  readonly #searchEnd: number;

  constructor(readonly href: string) {
    const protocolEnd = href.indexOf(':') + 1;
    const hasAuthority = href.startsWith('//', protocolEnd);
    let hostStart = hasAuthority ? protocolEnd + 2 : protocolEnd;
    let portColon = -1;
    let at = hostStart;
    for (; hasAuthority && at < href.length; at++) {
      const unit = href.charCodeAt(at);
      if (unit === SLASH || unit === QUESTION_MARK || unit === NUMBER_SIGN) break;
      if (unit === AT_SIGN) hostStart = at + 1;
      if (unit === COLON) portColon = at;
      else if (unit === AT_SIGN || unit === CLOSING_BRACKET) portColon = -1;
    }
    const hashStart = href.indexOf('#', at);
    const searchEnd = hashStart < 0 ? href.length : hashStart;
    const searchStart = href.indexOf('?', at);
    this.#protocolEnd = protocolEnd;
    this.#hostStart = hostStart;
    this.#hostnameEnd = portColon < 0 ? at : portColon;
    this.#hostEnd = at;
    this.#pathEnd = searchStart < 0 ? searchEnd : Math.min(searchStart, searchEnd);
    this.#searchEnd = searchEnd;
  }

  get origin(): string {
    const { protocol } = this;
    if (SCHEMES_WITH_ORIGINS.includes(protocol)) return `${protocol}//${this.host}`;
    const inner = protocol === 'blob:' ? parseHref(this.pathname) : undefined;
    return inner?.startsWith('http:') || inner?.startsWith('https:') ? new UrlParts(inner).origin : 'null';
  }

  get protocol(): string {
    return this.href.slice(0, this.#protocolEnd);
  }

  get #credentials(): string {
    return this.href.slice(this.#protocolEnd + 2, this.#hostStart - 1);
  }

  get username(): string {
    return this.#credentials.split(':')[0];
  }

  get password(): string {
    return this.#credentials.split(':')[1] ?? '';
  }

  get host(): string {
    return this.href.slice(this.#hostStart, this.#hostEnd);
  }

  get hostname(): string {
    return this.href.slice(this.#hostStart, this.#hostnameEnd);
  }

  get port(): string {
    return this.href.slice(this.#hostnameEnd + 1, this.#hostEnd);
  }

  /** Without a host, `/.` goes before a path that would be taken for one. */
  get pathname(): string {
    const start = this.#hostEnd;
    const isGuarded = start === this.#protocolEnd && this.href.startsWith('/.//', start);
    return this.href.slice(isGuarded ? start + 2 : start, this.#pathEnd);
  }

  get search(): string {
    return this.#searchEnd - this.#pathEnd > 1 ? this.href.slice(this.#pathEnd, this.#searchEnd) : '';
  }

  get hash(): string {
    return this.href.length - this.#searchEnd > 1 ? this.href.slice(this.#searchEnd) : '';
  }
}
