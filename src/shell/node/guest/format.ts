/** https://nodejs.org/api/util.html#utilformatformat-args */
import type { InspectOptions } from './inspect/text';

type Options = Partial<InspectOptions>;

function inspect(value: unknown, options: Options): string {
  return require<typeof import('./inspect')>('./inspect').inspect(value, options);
}

function numericText(value: number | bigint, options: Options): string {
  if (options.numericSeparator)
    return require<typeof import('./inspect/text')>('./inspect/text').numberText(value, true);
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Whether the program has said how the object turns into a string. */
function hasOwnConversion(value: object): boolean {
  const { isBuiltInPrototype } = require<typeof import('./types')>('./types');
  let link: object | null = engine.brandOf(value) === 'Proxy' ? engine.proxyTarget(value) : value;
  for (; link !== null; link = Object.getPrototypeOf(link)) {
    const holder = link as Members;
    const holds = (key: string | symbol) => Object.hasOwn(holder, key) && typeof (value as Members)[key] === 'function';
    if (holds('toString') || holds(Symbol.toPrimitive)) return holder === value || !isBuiltInPrototype(holder);
  }
  return false;
}

function asString(value: unknown, options: Options): string {
  if (typeof value === 'number' || typeof value === 'bigint') return numericText(value, options);
  if (typeof value !== 'object' || value === null || hasOwnConversion(value)) return String(value);
  return inspect(value, { ...options, depth: 0, colors: false, compact: 3 });
}

function asNumber(convert: (value: string) => number, keepsBigInts: boolean) {
  return (value: unknown, options: Options): string => {
    if (typeof value === 'symbol') return 'NaN';
    return numericText(keepsBigInts && typeof value === 'bigint' ? value : convert(value as string), options);
  };
}

function asJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch (error) {
    if (error instanceof TypeError && error.message.includes('circular')) return '[Circular]';
    throw error;
  }
}

const CONVERSIONS: Record<string, ((value: unknown, options: Options) => string) | undefined> = {
  s: asString,
  d: asNumber(Number, true),
  i: asNumber(parseInt, true),
  f: asNumber(parseFloat, false),
  j: asJson,
  o: (value, options) => inspect(value, { ...options, showHidden: true, showProxy: true, depth: 4 }),
  O: inspect,
  c: () => '',
};

/** Fills in the template that comes first in `values`, and tells how many of them that has used. */
function substitute(values: unknown[], options: Options): [text: string, usedCount: number] {
  const template = values[0] as string;
  let text = '';
  let copied = 0;
  let used = 1;
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', at + 2)) {
    const letter = template.charAt(at + 1);
    const convert = used < values.length ? CONVERSIONS[letter] : undefined;
    if (convert === undefined && letter !== '%') continue;
    text += template.slice(copied, at) + (convert ? convert(values[used++], options) : '%');
    copied = at + 2;
  }
  return [text + template.slice(copied), used];
}

function showArgument(value: unknown, options: Options): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' && !options.colors ? numericText(value, options) : inspect(value, options);
}

export function formatWithOptions(options: Options, ...values: unknown[]): string {
  if (typeof options !== 'object' || options === null) {
    throw require<typeof import('./errors')>('./errors').wrongType('inspectOptions', 'of type object', options);
  }
  const hasTemplate = typeof values[0] === 'string' && values.length > 1;
  const [head, used] = hasTemplate ? substitute(values, options) : ['', 0];
  let text = head;
  for (let index = used; index < values.length; index++)
    text += (index > 0 ? ' ' : '') + showArgument(values[index], options);
  return text;
}

export function format(...values: unknown[]): string {
  return formatWithOptions({}, ...values);
}
