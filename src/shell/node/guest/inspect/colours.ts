/** `util.inspect.colors` and `util.inspect.styles`. */
export type Codes = [on: number, off: number];

const MODIFIERS: Record<string, Codes> = {
  reset: [0, 0],
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  blink: [5, 25],
  inverse: [7, 27],
  hidden: [8, 28],
  strikethrough: [9, 29],
  doubleunderline: [21, 24],
};

const ALIASES = {
  grey: 'gray',
  blackBright: 'gray',
  bgGrey: 'bgGray',
  bgBlackBright: 'bgGray',
  faint: 'dim',
  crossedout: 'strikethrough',
  strikeThrough: 'strikethrough',
  crossedOut: 'strikethrough',
  conceal: 'hidden',
  swapColors: 'inverse',
  swapcolors: 'inverse',
  doubleUnderline: 'doubleunderline',
};

/** In the order of their codes. */
const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const BRIGHT_HUES = ['gray', ...HUES.slice(1).map((hue) => `${hue}Bright`)];

export const colours: Record<string, Codes | undefined> = Object.assign(Object.create(null), MODIFIERS);

function addHues(hues: string[], firstCode: number): void {
  hues.forEach((hue, index) => (colours[hue] = [firstCode + index, 39]));
  hues.forEach((hue, index) => (colours[`bg${hue[0].toUpperCase()}${hue.slice(1)}`] = [firstCode + 10 + index, 49]));
}

addHues(HUES, 30);
Object.assign(colours, { framed: [51, 54], overlined: [53, 55] });
addHues(BRIGHT_HUES, 90);

for (const [alias, name] of Object.entries(ALIASES)) {
  const set = (codes: Codes) => void (colours[name] = codes);
  Object.defineProperty(colours, alias, { get: () => colours[name], set, configurable: true });
}

export const styles: Record<string, string | undefined> = Object.assign(Object.create(null), {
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
});

export function paint(text: string, codes: Codes | undefined): string {
  return codes === undefined ? text : `\x1b[${codes[0]}m${text}\x1b[${codes[1]}m`;
}
