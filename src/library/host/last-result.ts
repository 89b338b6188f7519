/** For the REPL: `_` is the last result, until the program puts something else there. */
import {
  dataDescriptor,
  defineOwnProperty,
  globalObject,
  hasOwnProperty,
  NON_ENUMERABLE,
  peekProperty,
  sameValue,
} from '../core/index';
import type { Value } from '../intrinsics';

let lastResult: Value = undefined;

export function rememberResult(value: Value): void {
  if (hasOwnProperty(globalObject, '_') && !sameValue(peekProperty(globalObject, '_'), lastResult)) return;
  defineOwnProperty(globalObject, '_', dataDescriptor(value, NON_ENUMERABLE));
  lastResult = value;
}
