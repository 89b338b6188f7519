/** Finds the text of the call that failed, for the message of `assert(value)`. */

const PLACE = /\n +at (?:.*? \()?(.*):(\d+):(\d+)\)?/;
/** Names, indexes and simple calls that lead up to the end of a text. */
const CALLEE = /(?:[\w$](?:[\w$.]|\?\.|\([^()]*\)(?=\.)|\[[^[\]]*\])*)?$/;
const LONGEST_CALLEE = 200;
/** A bracket, or a string, comment or pattern, whose brackets do not count. */
const TOKEN =
  /[()]|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\/|(?<=[(,=:!&|?]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n[])+\//g;

function placeOfCall(callee: Callback): [path: string, line: number, column: number] | undefined {
  const trace: { stack?: unknown } = {};
  Error.captureStackTrace(trace, callee);
  const match = typeof trace.stack === 'string' ? PLACE.exec(trace.stack.split('\n', 2).join('\n')) : null;
  if (match === null) return undefined;
  const [, file, line, column] = match;
  return [file.startsWith('file:') ? decodeURIComponent(file.slice('file://'.length)) : file, +line, +column];
}

function textOf(path: string): string | undefined {
  try {
    return engine.ask('readModuleText', path);
  } catch {
    return undefined;
  }
}

/** Just past the bracket that closes the first one to open. */
function endOfCall(text: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '(') depth++;
    else if (token === ')' && --depth <= 0) return depth === 0 ? index + 1 : undefined;
  }
  return undefined;
}

/** The innermost call of a function as the program spelt it. Undefined if its file cannot be read. */
export function sourceOfCall(callee: Callback): string | undefined {
  const [path, line, column] = placeOfCall(callee) ?? ['', 0, 0];
  const lines = path === '' ? undefined : textOf(path)?.split(/\r?\n/);
  if (lines?.[line - 1] === undefined) return undefined;
  // The column is that of the method's name, if the call has one.
  const before = lines[line - 1].slice(0, column - 1).slice(-LONGEST_CALLEE);
  const start = column - 1 - CALLEE.exec(before)![0].length;
  const rest = lines
    .slice(line - 1)
    .join('\n')
    .slice(start);
  const endOfArguments = endOfCall(rest.slice(column - 1 - start));
  if (endOfArguments === undefined) return undefined;
  const end = column - 1 - start + endOfArguments;
  return rest.slice(0, end).replace(new RegExp(`\\n[ \\t]{0,${start}}`, 'g'), '\n  ');
}
