/** The constants of Node's modules, and source maps. */
import { createRequire } from 'node:module';
import type { FactCalls } from '../protocol';
import type { LateParts } from './parts';
import { createOriginalFinder, readSourceMap } from './source-maps';

export function createFactCalls({ shell }: LateParts): FactCalls {
  return {
    constantOf(module, name) {
      // `constants` gains some of its own when `crypto` is loaded.
      if (module === 'constants') require('node:crypto');
      const exports = createRequire(__filename)(`node:${module}`) as Record<string, unknown>;
      return JSON.stringify(name === undefined ? exports : exports[name], (_key, value) =>
        value === Infinity ? 'Infinity' : value,
      ).replaceAll('"Infinity"', '1e999');
    },
    versionOfAddress: (text) => (require('node:net') as typeof import('node:net')).isIP(text),
    sourceMapOf: (path) => readSourceMap(path, undefined),
    followSourceMaps(isOn) {
      shell.guest.places.findOriginal = isOn ? createOriginalFinder() : undefined;
    },
  };
}
