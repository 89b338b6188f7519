/** What the shell, the reports and the command line need from the folders below the engine. */
export {
  compileAwaitingScript,
  compileCommonJs,
  compileModule,
  FunctionFlag,
  isProgramsOwn,
  isTypeScript,
  nameOfCounter,
  OUTSIDE_MODULE,
  ParseError,
  PRESETS,
  printFunction,
  SWITCHES,
} from '../compiler';
export { growHostStack, heldOutput, tuneHost, UnsupportedPlatform } from '../runtime';
export { ServiceError } from '../runtime/services/service';
export { Tag } from '../runtime/tags';
