/** The small pieces of `util.inspect`: its options, colours, quotes and primitives. */
export interface InspectOptions {
  showHidden: boolean;
  depth: number | null;
  colors: boolean;
  customInspect: boolean;
  maxArrayLength: number | null;
  maxStringLength: number | null;
  breakLength: number;
  compact: boolean | number;
  sorted: boolean | ((a: string, b: string) => number);
  getters: boolean;
  numericSeparator: boolean;
}

/** The state of one call. */
export interface Inspection extends InspectOptions {
  indentation: number;
  /** The objects being shown, outermost first. */
  readonly path: object[];
  /** The objects that something inside them refers to. */
  readonly cycleTargets: object[];
  /** The level of the object whose members were begun most recently. */
  lastLevel: number;
}

export const COLOURS: Record<string, [on: number, off: number]> = {
  reset: [0, 0],
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  inverse: [7, 27],
  hidden: [8, 28],
  strikethrough: [9, 29],
  black: [30, 39],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [34, 39],
  magenta: [35, 39],
  cyan: [36, 39],
  white: [37, 39],
  gray: [90, 39],
  grey: [90, 39],
};

export const STYLES: Record<string, string> = {
  special: 'cyan',
  number: 'yellow',
  bigint: 'yellow',
  boolean: 'yellow',
  undefined: 'grey',
  null: 'bold',
  string: 'green',
  symbol: 'green',
  date: 'magenta',
  regexp: 'red',
  module: 'underline',
};

const SHORT_ESCAPES: Record<string, string | undefined> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };
/** A string this short stays on one line, whatever it holds. */
const UNSPLIT_LENGTH = 16;

export function paint(text: string, colour: string): string {
  const codes = COLOURS[colour];
  return codes === undefined ? text : `\x1b[${codes[0]}m${text}\x1b[${codes[1]}m`;
}

export function styled(options: InspectOptions, text: string, style: string): string {
  return options.colors ? paint(text, STYLES[style]) : text;
}

export function withoutColours(text: string): string {
  return text.includes('\x1b') ? text.replace(/\p{Cc}\[[\d;?]*[A-Za-z]/gu, '') : text;
}

function widthOfCharacter(character: string): number {
  if (/[\p{Cc}\p{Cf}\p{Me}\p{Mn}]/u.test(character)) return 0;
  const wide =
    /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6b\uff01-\uff60\u{20000}-\u{3fffd}]/u;
  return wide.test(character) ? 2 : 1;
}

/** The columns that a text takes in a terminal. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of withoutColours(text)) {
    width += character >= ' ' && character <= '~' ? 1 : widthOfCharacter(character);
  }
  return width;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function escapeCharacter(character: string, quoteMark: string): string {
  const code = character.codePointAt(0)!;
  if (character === '\\' || character === quoteMark) return `\\${character}`;
  if (code < 0x20 || (code >= 0x7f && code <= 0x9f)) {
    return `\\${SHORT_ESCAPES[character] ?? `x${code.toString(16).toUpperCase().padStart(2, '0')}`}`;
  }
  return code >= 0xd800 && code <= 0xdfff ? `\\u${code.toString(16)}` : character;
}

export function escapeText(text: string, quoteMark: string): string {
  let escaped = '';
  for (const character of text) escaped += escapeCharacter(character, quoteMark);
  return escaped;
}

function quoteMarkFor(text: string): string {
  if (!text.includes("'")) return "'";
  if (!text.includes('"')) return '"';
  return text.includes('`') || text.includes('${') ? "'" : '`';
}

export function quote(text: string): string {
  const mark = quoteMarkFor(text);
  return mark + escapeText(text, mark) + mark;
}

function showString(inspection: Inspection, whole: string): string {
  const text = whole.slice(0, inspection.maxStringLength ?? Infinity);
  const trailer = text.length < whole.length ? `... ${plural(whole.length - text.length, 'more character')}` : '';
  const room = Math.max(UNSPLIT_LENGTH, inspection.breakLength - inspection.indentation - 4);
  const lines = inspection.compact !== true && text.length > room ? text.split(/(?<=\n)/) : [text];
  const separator = ` +\n${' '.repeat(inspection.indentation + 2)}`;
  return lines.map((line) => styled(inspection, quote(line), 'string')).join(separator) + trailer;
}

export function numberText(value: number | bigint, separated = false): string {
  const text = Object.is(value, -0) ? '-0' : String(value);
  const suffix = typeof value === 'bigint' ? 'n' : '';
  if (!separated || text.includes('e')) return text + suffix;
  const [whole, fraction] = text.split('.');
  const fractionText = fraction === undefined ? '' : `.${fraction.replace(/\d{3}(?=\d)/g, '$&_')}`;
  return whole.replace(/\d(?=(\d{3})+$)/g, '$&_') + fractionText + suffix;
}

export function showPrimitive(inspection: Inspection, value: unknown): string {
  if (typeof value === 'string') return showString(inspection, value);
  const isNumeric = typeof value === 'number' || typeof value === 'bigint';
  const text = isNumeric ? numberText(value, inspection.numericSeparator) : String(value);
  return styled(inspection, text, value === null ? 'null' : typeof value);
}
