/** The arguments and results of `fs`, between the forms of the bridge and of Node. */
import fs from 'node:fs';

const FILE_TYPE_TESTS = [
  'isFile',
  'isDirectory',
  'isSymbolicLink',
  'isBlockDevice',
  'isCharacterDevice',
  'isFIFO',
  'isSocket',
] as const;

/** Some of Node's functions take a path's bytes only as a Buffer. */
export function withBuffers(values: unknown[]): unknown[] {
  return values.map((value) =>
    value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value,
  );
}

export function asPlainData(result: unknown): unknown {
  if (Array.isArray(result)) return result.map(asPlainData);
  if (result instanceof fs.Dirent) return { ...result, type: FILE_TYPE_TESTS.find((test) => result[test]()) };
  if (typeof result !== 'object' || result instanceof Uint8Array) return result;
  if (!('atime' in result!)) return { ...result };
  const { atime, mtime, ctime, birthtime } = result as fs.Stats;
  return { ...result, atime, mtime, ctime, birthtime };
}
