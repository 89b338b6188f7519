/** The front end: from source text to SSA. */
export type { DecodeText } from './binary/text';
export { CacheEntry } from './cache/entry';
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
export { decodeLibrary, libraryDecoder } from './library/decode';
export { ParseError } from './parse-error';
export { printFunction } from './print';
export { QuickParser } from './quick';
export { newQuickCounts } from './quick/counts';
export { verifyFunction } from './verify';
