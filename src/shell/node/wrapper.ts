/** The function that a CommonJS file is compiled as. */

const START = '(function (exports, require, module, __filename, __dirname) { ';
const END = '\n})';

export function wrap(text: string): string {
  return START + text.replace(/^#!/, '//') + END;
}

/** The file's own text, and the offset at which it begins in what was compiled. */
export function unwrap(compiled: string): { text: string; offset: number } {
  const isWrapped = compiled.startsWith(START) && compiled.endsWith(END);
  return isWrapped
    ? { text: compiled.slice(START.length, -END.length), offset: START.length }
    : { text: compiled, offset: 0 };
}
