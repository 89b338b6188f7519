/** The small pieces of `util.inspect`: its options, quotes and primitives. */
export interface InspectOptions {
  showHidden: boolean;
  depth: number | null;
  colors: boolean;
  customInspect: boolean;
  showProxy: boolean;
  maxArrayLength: number | null;
  maxStringLength: number | null;
  breakLength: number;
  compact: boolean | number;
  sorted: boolean | ((a: string, b: string) => number);
  getters: boolean | 'get' | 'set';
  numericSeparator: boolean;
}

/** The state of one call. */
export interface Inspection extends InspectOptions {
  /** Gives a text the colour of a style, such as 'number'. */
  stylize(text: string, style: string): string;
  /** The options as they were given, which a custom inspector also gets. */
  readonly given: object;
  /** How much text has been made at each indentation. */
  readonly outputSizes: number[];
  indentation: number;
  /** The objects being shown, outermost first. */
  readonly path: object[];
  /** The objects that something inside them refers to. */
  readonly cycleTargets: object[];
  /** The level of the object whose members were begun most recently. */
  lastLevel: number;
}

const SHORT_ESCAPES: Record<string, string | undefined> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };
/** A string this short stays on one line, whatever it holds. */
const UNSPLIT_LENGTH = 16;

/** An operating system command, such as a link, or else a control sequence or a short escape. */
const CONTROL_SEQUENCE =
  // eslint-disable-next-line no-control-regex
  /\x1b\][^\x07\x1b\x9c]*(?:\x07|\x1b\\|\x9c)|[\x1b\x9b][[\]()#;?]*(?:\d{1,4}(?:;\d{0,4})*)?[\dA-PR-TZcf-nq-uy=><~]/g;

export function withoutControlSequences(text: string): string {
  return text.includes('\x1b') || text.includes('\x9b') ? text.replace(CONTROL_SEQUENCE, '') : text;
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
  for (const character of withoutControlSequences(text)) {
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

function isPlain(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code > 0x7e || code === 0x5c) return false;
  }
  return true;
}

export function escapeText(text: string, quoteMark: string): string {
  if (isPlain(text) && !text.includes(quoteMark)) return text;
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
  return lines.map((line) => inspection.stylize(quote(line), 'string')).join(separator) + trailer;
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
  return inspection.stylize(text, value === null ? 'null' : typeof value);
}
