/** Modules as test262 names them: by paths from the importing file, with none of Node's other rules. */
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ModuleHost } from '../engine/modules';
import { readSource } from './sources';

export const relativeModules: ModuleHost = {
  resolve: (specifier, referrer) => resolve(dirname(referrer ?? '.'), specifier),
  load: (id) => ({ kind: id.endsWith('.json') ? 'json' : 'source', text: readSource(id).text }),
  importMeta: (id) => ({ url: pathToFileURL(id).href }),
};
