/** https://nodejs.org/api/path.html, for POSIX. */
import { requireObject, requireString } from './errors';

interface ParsedPath {
  root: string;
  dir: string;
  base: string;
  ext: string;
  name: string;
}

function isAbsolute(path: string): boolean {
  requireString('path', path);
  return path.startsWith('/');
}

/** Without `.`, and with `..` only where a relative path climbs out. */
function segmentsOf(path: string): string[] {
  const mayClimbOut = !isAbsolute(path);
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') segments.push(segment);
    else if (segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (mayClimbOut) segments.push(segment);
  }
  return segments;
}

function normalize(path: string): string {
  const joined = (isAbsolute(path) ? '/' : '') + segmentsOf(path).join('/') || '.';
  return path.endsWith('/') && joined !== '/' ? `${joined}/` : joined;
}

export function join(...paths: string[]): string {
  for (const path of paths) requireString('path', path);
  return normalize(paths.filter((path) => path !== '').join('/'));
}

export function resolve(...paths: string[]): string {
  const start = paths.findLastIndex((path, index) => {
    if (typeof path !== 'string') requireString(`paths[${index}]`, path);
    return isAbsolute(path);
  });
  const pieces = start < 0 ? [engine.ask('workingDirectory'), ...paths] : paths.slice(start);
  return `/${segmentsOf(pieces.join('/')).join('/')}`;
}

function relative(from: string, to: string): string {
  requireString('from', from);
  requireString('to', to);
  const source = segmentsOf(resolve(from));
  const target = segmentsOf(resolve(to));
  let shared = 0;
  while (shared < source.length && source[shared] === target[shared]) shared++;
  return [...source.slice(shared).fill('..'), ...target.slice(shared)].join('/');
}

/** Where the last segment starts and ends, trailing slashes aside. */
function lastSegmentOf(path: string): [start: number, end: number] {
  requireString('path', path);
  let end = path.length;
  while (end > 0 && path[end - 1] === '/') end--;
  return [end === 0 ? 0 : path.lastIndexOf('/', end - 1) + 1, end];
}

export function dirname(path: string): string {
  const [start] = lastSegmentOf(path);
  if (start <= 1) return isAbsolute(path) ? '/' : '.';
  return path.slice(0, start === 2 && isAbsolute(path) ? 2 : start - 1);
}

function basename(path: string, suffix = ''): string {
  requireString('suffix', suffix);
  const [start, end] = lastSegmentOf(path);
  const base = path.slice(start, end);
  if (path === suffix) return '';
  if (suffix === '' || !base.endsWith(suffix)) return base;
  return base === suffix ? base : base.slice(0, -suffix.length);
}

export function extname(path: string): string {
  const base = basename(path);
  const dot = base.lastIndexOf('.');
  return dot <= 0 || base === '..' ? '' : base.slice(dot);
}

function parse(path: string): ParsedPath {
  const [start] = lastSegmentOf(path);
  const root = isAbsolute(path) ? '/' : '';
  const base = basename(path);
  const ext = extname(path);
  return {
    root,
    dir: start > 1 ? path.slice(0, start - 1) : root,
    base,
    ext,
    name: base.slice(0, base.length - ext.length),
  };
}

function format(parts: unknown): string {
  requireObject('pathObject', parts);
  const { root, dir, base, name, ext } = parts as Partial<ParsedPath>;
  const file = base || `${name || ''}${!ext || ext[0] === '.' ? '' : '.'}${ext || ''}`;
  return !dir || dir === root ? `${root || ''}${file}` : `${dir}/${file}`;
}

export const path: Members = {
  resolve,
  normalize,
  isAbsolute,
  join,
  relative,
  toNamespacedPath: (name: string) => name,
  dirname,
  basename,
  extname,
  format,
  parse,
  sep: '/',
  delimiter: ':',
};
path.posix = path;
