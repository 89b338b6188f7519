/** What the shell, the reports and the command line need from the folders below the engine. */
export {
  FunctionFlag,
  isProgramsOwn,
  isTypeScript,
  nameOfCounter,
  OUTSIDE_MODULE,
  ParseError,
  PRESETS,
  REFUSALS,
  SWITCHES,
  THRESHOLDS,
} from '../compiler/protocol';
export { endProcess, growHostStack, heldOutput, isReadyWithin, UnsupportedPlatform } from '../runtime';
export { State } from '../runtime/layout';
export { NATIVE_NAMES } from '../runtime/natives';
export { Doing } from '../runtime/samples';
export { ServiceError } from '../runtime/services/service';
export { Tag } from '../runtime/tags';
