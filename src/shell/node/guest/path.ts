/** https://nodejs.org/api/path.html: Node's own code, from the package `path-unified`. */
import { addRefusals, requireObject, requireString } from './errors';
import { usePackage } from './packages';

interface Path {
  resolve(...paths: string[]): string;
  join(...paths: string[]): string;
  dirname(path: string): string;
  basename(path: string): string;
  relative(from: string, to: string): string;
  toNamespacedPath(path: string): string;
}

const MEMBERS = [
  'resolve',
  'normalize',
  'isAbsolute',
  'join',
  'relative',
  'toNamespacedPath',
  'dirname',
  'basename',
].concat('extname', 'format', 'parse', 'sep', 'delimiter');

const loadProcess = () => require<typeof import('./process')>('./process').process;

const unified = usePackage<Members>('path', {
  process: { cwd: () => loadProcess().cwd(), env: {} },
  './isWindows.js': { isWindows: () => false },
  './validators.js': {
    validateString: (value: unknown, name: string) => requireString(name === 'ext' ? 'suffix' : name, value),
    validateObject: (value: unknown, name: string) => requireObject(name, value),
  },
});

/** The package has each member under a name such as `posResolve`. */
function flavourOf(prefix: string): Path {
  const flavour: Members = {};
  for (const name of MEMBERS) {
    const member = (flavour[name] = unified[prefix + name[0].toUpperCase() + name.slice(1)]);
    if (typeof member === 'function') Object.defineProperty(member, 'name', { value: name });
  }
  addRefusals(flavour, 'path', 'matchesGlob');
  return flavour as unknown as Path;
}

export const path = flavourOf('pos');
export const win32 = flavourOf('win');
for (const flavour of [path, win32])
  Object.assign(flavour, { win32, posix: path, _makeLong: flavour.toNamespacedPath });

export const { resolve, join } = path;
