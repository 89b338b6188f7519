/** https://nodejs.org/api/url.html#legacy-url-api: Node's own code, from the package `unenv`. */
import { codedError, wrongType } from '../errors';
import { usePackage } from '../packages';

type Legacy = Record<'Url' | 'resolve' | 'resolveObject' | 'format', Callback>;

const PARTS = 'protocol slashes auth host port hostname hash search query pathname path href'.split(' ');

const toASCII = (domain: string) =>
  /^[\0-\x7f]*$/.test(domain) ? domain : engine.ask('convertDomain', domain, 'ASCII');

const packaged = usePackage<Legacy>('legacy-url', {
  // It would warn of a deprecation that Node 20 keeps quiet about.
  console: { warn() {} },
  './punycode.mjs': { toASCII },
  './internal/url/errors.mjs': {
    ERR_INVALID_ARG_TYPE: function (name: string, types: string | string[], value: unknown) {
      return wrongType(name, Array.isArray(types) ? 'one of type object or string' : `of type ${types}`, value);
    },
    ERR_INVALID_URL: function (input: string) {
      return Object.assign(codedError(TypeError, 'ERR_INVALID_URL', 'Invalid URL'), { input });
    },
  },
});

/** The package's is a class, with its fields in another order. */
function Url(this: Members): void {
  for (const part of PARTS) this[part] = null;
}
Url.prototype = Object.defineProperty(packaged.Url.prototype, 'constructor', { value: Url });

function parse(url: unknown, ...options: unknown[]): unknown {
  if (url instanceof Url) return url;
  const parsed = Reflect.construct(Url, []);
  parsed.parse(url, ...options);
  return parsed;
}

export const legacy = { ...packaged, Url, parse };
