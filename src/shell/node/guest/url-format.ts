/** https://nodejs.org/api/url.html#urlformaturl-options and #urlformaturlobject */
import { requireObject, unsupported, wrongType } from './errors';
import { isObject } from './types';
import { URL } from './url';

/** The protocols that are written with `//` whenever there is a host. */
const SLASHED_PROTOCOL = /^(https?|ftp|gopher|file|wss?):$/;

function formatUrl(url: URL, options: unknown): string {
  if (!options) return url.href;
  requireObject('options', options);
  const copy = new URL(url.href);
  const omits = (name: string) => !(options[name] ?? true);
  if (omits('fragment')) copy.hash = '';
  if (omits('search')) copy.search = '';
  if (omits('auth')) copy.username = copy.password = '';
  const { href, hostname } = copy;
  if (!options.unicode || hostname === '') return href;
  const start = href.indexOf(hostname, href.indexOf(copy.username || copy.password ? '@' : '//'));
  const unicode = engine.ask('convertDomain', hostname, 'Unicode') || hostname;
  return href.slice(0, start) + unicode + href.slice(start + hostname.length);
}

function queryValue(value: unknown): string {
  const isShown = ['string', 'bigint', 'boolean'].includes(typeof value) || Number.isFinite(value);
  return isShown ? encodeURIComponent(value as string) : '';
}

function formatQuery(query: Members): string {
  const fields = Object.entries(query).flatMap(([name, values]) =>
    (Array.isArray(values) ? values : [values]).map((value) => `${encodeURIComponent(name)}=${queryValue(value)}`),
  );
  return fields.join('&');
}

function authorityOf({ auth, host, hostname, port }: Members): string {
  const user = auth ? `${encodeURIComponent(auth as string).replaceAll('%3A', ':')}@` : '';
  if (host) return user + host;
  if (!hostname) return '';
  const name = hostname as string;
  const needsBrackets = name.includes(':') && !(name.startsWith('[') && name.endsWith(']'));
  return user + (needsBrackets ? `[${name}]` : name) + (port ? `:${port}` : '');
}

function prefixed(prefix: string, text: string): string {
  return text === '' || text.startsWith(prefix) ? text : prefix + text;
}

function formatParts(parts: Members): string {
  const text = (name: string) => `${parts[name] || ''}`;
  const protocol = text('protocol').replace(/[^:]$/, '$&:');
  let authority = authorityOf(parts);
  let pathname = text('pathname').replace(/[#?]/g, encodeURIComponent);
  if (parts.slashes || (SLASHED_PROTOCOL.test(protocol) && authority !== '')) {
    authority = `//${authority}`;
    pathname = prefixed('/', pathname);
  } else if (protocol === 'file:') authority = '//';
  const query = isObject(parts.query) ? formatQuery(parts.query) : '';
  const search = prefixed('?', text('search') || query).replaceAll('#', '%23');
  return protocol + authority + pathname + search + prefixed('#', text('hash'));
}

export function format(url: unknown, options?: unknown): string {
  if (typeof url === 'string') throw unsupported('url.format of a string, which needs url.parse,');
  if (!isObject(url)) throw wrongType('urlObject', 'one of type object or string', url);
  return url instanceof URL ? formatUrl(url, options) : formatParts(url);
}
