/** Babel's everyday complaints, in V8's words. */

const BAD_TOKEN = 'Invalid or unexpected token';
const END_OF_INPUT = 'Unexpected end of input';
const BAD_TARGET = 'Invalid left-hand side in assignment';

/** By Babel's reason code. */
const MESSAGES: Readonly<Record<string, string | undefined>> = {
  AwaitNotInAsyncContext: 'await is only valid in async functions and the top level bodies of modules',
  DuplicateConstructor: 'A class may only have one constructor',
  IllegalReturn: 'Illegal return statement',
  InvalidOrUnexpectedToken: BAD_TOKEN,
  LetInLexicalBinding: 'let is disallowed as a lexically bound name',
  NoCatchOrFinally: 'Missing catch or finally after try',
  NumberIdentifier: BAD_TOKEN,
  StrictWith: 'Strict mode code may not include a with statement',
  UnexpectedSuper: "'super' keyword unexpected here",
  UnterminatedComment: BAD_TOKEN,
  UnterminatedRegExp: 'Invalid regular expression: missing /',
  UnterminatedString: BAD_TOKEN,
  UnterminatedTemplate: END_OF_INPUT,
};

/** By Babel's message, where one code stands for several. */
const REWORDINGS: Readonly<Record<string, string | undefined>> = {
  'Invalid left-hand side in assignment expression': BAD_TARGET,
  'Invalid left-hand side in postfix operation': 'Invalid left-hand side expression in postfix operation',
  'Invalid left-hand side in prefix operation': 'Invalid left-hand side expression in prefix operation',
  'This experimental syntax requires enabling the parser plugin: "optionalChainingAssign"': BAD_TARGET,
  'Unsyntactic break': 'Illegal break statement',
  'Unsyntactic continue': 'Illegal continue statement: no surrounding iteration statement',
};

const STRAY_TOKEN_REASONS = ['UnexpectedToken', 'UnexpectedKeyword', 'MissingSemicolon', 'MixingCoalesceWithLogical'];

/** The names that V8's scanner does not take for plain identifiers, even after a dot. */
export const KEYWORDS = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function
  if import in instanceof new null return super switch this throw true try typeof var void while with`.split(/\s+/),
);

/** Enough of the next token to tell its kind, after any space and comments. */
const TOKEN =
  /(?:\s|\/\/.*|\/\*[^]*?\*\/)*(\.?\d|[\w$\x80-\uffff]+|\.\.\.|=>|\?[?.]|&&|\|\||\+\+|--|[=!]==?|[<>]=|[^]?)/y;

function complaintAbout(text: string, position: number): string {
  TOKEN.lastIndex = position;
  const token = TOKEN.exec(text)![1];
  if (token === '') return END_OF_INPUT;
  if (/^\.?\d/.test(token)) return 'Unexpected number';
  if (token === '"' || token === "'") return 'Unexpected string';
  if (token === '`') return 'Unexpected template string';
  if (token === '@') return BAD_TOKEN;
  const isName = /^[\w$\x80-\uffff]/.test(token) && !KEYWORDS.has(token);
  return `Unexpected ${isName ? 'identifier' : 'token'} '${token}'`;
}

export function reworded(message: string, reasonCode: string, text: string, position: number): string {
  if (STRAY_TOKEN_REASONS.includes(reasonCode)) return complaintAbout(text, position);
  return MESSAGES[reasonCode] ?? REWORDINGS[message] ?? message;
}
