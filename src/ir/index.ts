/** The front end: from source text to SSA. */
export type { DecodeText } from './binary/text';
export { CACHE_FORMAT_VERSION, CacheEntry } from './cache/entry';
export type { Cache } from './cache/entry';
export {
  compileAwaitingScript,
  compileCommonJs,
  compileDirectEval,
  compileFunction,
  compileIndirectEval,
  compileModule,
  compileScript,
} from './compile';
export type { CompiledModule } from './compile';
export { EvalSite } from './eval-site';
export { decodeLibrary } from './library/decode';
export { ModuleEntries } from './modules';
export type { ExportedVariable, ImportedName, ImportTarget, ModuleRequest } from './modules';
export { isTypeScript, OUTSIDE_MODULE, ParseError } from './parse';
export { printFunction } from './print';
export { verifyFunction } from './verify';
