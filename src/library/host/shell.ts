/** The globals of the command line. The build runs each `install…` function once, for the image of its profile. */
import { defineMethods, describe, globalObject, toString } from '../core/index';
import { argumentAt, argumentCount, isSymbol, type Value } from '../intrinsics';
import { installNode } from './node';

declare function writeOutput(text: string): void;
declare function loadScriptFile(path: string): Value;
declare function readTextFile(path: string): string;

export function showPlainly(value: Value): string {
  return isSymbol(value) ? describe(value) : toString(value);
}

export function installPrint(): void {
  defineMethods(globalObject, {
    print(): void {
      let line = '';
      for (let index = 0; index < argumentCount(); index++) {
        line += (index === 0 ? '' : ' ') + showPlainly(argumentAt(index));
      }
      writeOutput(line + '\n');
    },
  });
}

export function installShell(): void {
  installPrint();
  defineMethods(globalObject, {
    load(path: Value): Value {
      return loadScriptFile(toString(path));
    },
    read(path: Value): string {
      return readTextFile(toString(path));
    },
  });
  installNode();
}
