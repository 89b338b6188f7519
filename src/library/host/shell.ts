/** The globals of the command line. The build runs each `install…` function once, for the image of its profile. */
import {
  createObject,
  defineGlobal,
  defineMethods,
  describe,
  globalObject,
  ObjectPrototype,
  toString,
} from '../core/index';
import { argumentAt, argumentCount, isSymbol, type Value } from '../intrinsics';

declare function writeOutput(text: string): void;
declare function loadScriptFile(path: string): Value;
declare function readTextFile(path: string): string;

export function installPrint(): void {
  defineMethods(globalObject, {
    print(): void {
      let line = '';
      for (let index = 0; index < argumentCount(); index++) {
        const value = argumentAt(index);
        line += (index === 0 ? '' : ' ') + (isSymbol(value) ? describe(value) : toString(value));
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
  const console = createObject(ObjectPrototype);
  defineMethods(console, { log: (globalObject as unknown as { print: Value }).print });
  defineGlobal('console', console);
}

/** What `-p` and the REPL show for a result. */
export function showResult(value: Value): string {
  return isSymbol(value) ? describe(value) : toString(value);
}
