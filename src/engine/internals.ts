/** What the shell, the reports and the command line need from the folders below the engine. */
export { nameOfCounter, PRESETS, SWITCHES } from '../bbv';
export {
  compileAwaitingScript,
  compileCommonJs,
  compileModule,
  isTypeScript,
  OUTSIDE_MODULE,
  ParseError,
  printFunction,
} from '../ir';
export { FunctionFlag, isProgramsOwn } from '../ir/ir';
export { growHostStack, heldOutput, tuneHost, UnsupportedPlatform } from '../runtime';
export { ServiceError } from '../runtime/services/service';
export { Tag } from '../runtime/tags';
