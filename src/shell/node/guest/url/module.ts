/** https://nodejs.org/api/url.html */
import { refuseOptions, requireArguments, requireString, wrongType } from '../errors';
import { defineLazily } from '../lazy';
import { resolve } from '../path';
import { isObject } from '../types';
import { URL, fileURLToPath } from '../url';
import { format } from './format';
import { URLSearchParams } from './search-params';

function pathToFileURL(path: unknown, options?: unknown): URL {
  requireString('path', path);
  refuseOptions('url.pathToFileURL', options, ['windows']);
  const absolute = resolve(path);
  const whole = path.endsWith('/') && absolute !== '/' ? `${absolute}/` : absolute;
  const escape = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  const url = new URL('file://');
  url.pathname = whole.replace(/[%\\\n\r\t[\]^|~]/g, escape);
  return url;
}

function domainConverter(form: 'ASCII' | 'Unicode'): (domain: unknown) => string {
  return function (domain) {
    requireArguments(arguments.length, 'domain');
    return engine.ask('convertDomain', `${domain}`, form);
  };
}

function urlToHttpOptions(url: URL): Members {
  if (!isObject(url)) throw wrongType('url', 'of type object', url);
  const { protocol, hostname, hash, search, pathname, href, port, username, password } = url;
  const options: Members = Object.assign(Object.create(null), url, {
    protocol,
    hostname: hostname?.startsWith('[') ? hostname.slice(1, -1) : hostname,
    hash,
    search,
    pathname,
    path: `${pathname || ''}${search || ''}`,
    href,
  });
  if (port !== '') options.port = Number(port);
  if (username || password) options.auth = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return options;
}

const loadLegacy = () => require<typeof import('./legacy')>('./legacy').legacy;

export const urlModule = {
  parse: (url: unknown, ...options: unknown[]) => loadLegacy().parse(url, ...options),
  resolve: (from: unknown, to: unknown) => loadLegacy().resolve(from, to),
  resolveObject: (from: unknown, to: unknown) => loadLegacy().resolveObject(from, to),
  format,
  URL,
  URLSearchParams,
  domainToASCII: domainConverter('ASCII'),
  domainToUnicode: domainConverter('Unicode'),
  pathToFileURL,
  fileURLToPath,
  urlToHttpOptions,
};

defineLazily(urlModule, { Url: () => loadLegacy().Url });
