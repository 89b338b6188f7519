/**
 * The compiler, as one module: Babel, the front end, the versioner, the encoder and the view of the heap. It needs only
 * ECMAScript, so it can run on any engine. Its embedder gives it text, the library's bytes and a `MachineView`.
 */

// From text to a function template, which is lowered at its first call.
export {
  compileAwaitingScript,
  compileCommonJs,
  compileDirectEval,
  compileFunction,
  compileIndirectEval,
  compileModule,
  compileScript,
  isTypeScript,
  ModuleEntries,
  OUTSIDE_MODULE,
  ParseError,
} from '../ir';
export type { CompiledModule, EvalSite, ExportedVariable, ImportedName, ImportTarget, ModuleRequest } from '../ir';
export { FunctionFlag, isProgramsOwn, referrerOf, type FunctionTemplate, type Library, type Source } from '../ir/ir';

// What was lowered earlier.
export { CACHE_FORMAT_VERSION, CacheEntry, decodeLibrary, type Cache } from '../ir';

// From a template to running code.
export { CodeSpaceExhausted, Jit, PRESETS, SWITCHES, TERMINATION } from '../bbv';
export type { GuestDriver, GuestEvent, OracleRuns, PresetName, SwitchName } from '../bbv';
export { Heap, type HeapHost, type MachineView } from '../runtime/view';

// For listings and reports.
export { nameOfCounter } from '../bbv';
export type { CodePiece, CompiledFunction, EmittedTest, JitObserver, PlaceCount, Spot, Stub } from '../bbv';
export type { LoggedVersion, Round, VersionLog } from '../bbv';
export { printFunction } from '../ir';
export type { Block, IrFunction, ValueId } from '../ir/ir';
