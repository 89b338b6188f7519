/** https://nodejs.org/api/url.html#urlformaturl-options */
import { requireObject } from '../errors';
import { URL } from '../url';

export function format(url: unknown, options?: unknown): unknown {
  if (!(url instanceof URL)) return require<typeof import('./legacy')>('./legacy').legacy.format(url);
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
