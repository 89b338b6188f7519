/** For the build: makes the entry of a script complete, so that no run has to parse it. */
import { compileScript } from '../compile';
import type { FunctionTemplate, Library, Source } from '../ir';
import { ProgramFunction } from '../source-code';
import { CacheEntry } from './entry';

function lowerAll(template: FunctionTemplate): void {
  for (const constant of template.lower().constants) {
    if (constant.kind === 'function' && constant.template instanceof ProgramFunction) lowerAll(constant.template);
  }
}

export function precompileScript(source: Source, library: Library): Uint8Array {
  const entry = new CacheEntry();
  lowerAll(compileScript(source, library, entry));
  return entry.toBytes();
}
