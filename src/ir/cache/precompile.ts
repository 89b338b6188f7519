/** For the build: makes the entry of a script complete, so that no run has to parse it. */
import { compileScript } from '../compile';
import type { FunctionTemplate, Library, Source } from '../ir';
import { ProgramFunction } from '../source-code';
import { CacheEntry } from './entry';

/** Most programs use these scripts a little, as in splitting a path or printing a line, which repays no promotion. */
const USUAL_RUNS = 1000;

function lowerAll(template: FunctionTemplate): void {
  template.noteRuns!(USUAL_RUNS);
  for (const constant of template.lower().constants) {
    if (constant.kind === 'function' && constant.template instanceof ProgramFunction) lowerAll(constant.template);
  }
}

export function precompileScript(source: Source, library: Library): Uint8Array {
  const entry = new CacheEntry();
  lowerAll(compileScript(source, library, entry));
  return entry.toBytes();
}
