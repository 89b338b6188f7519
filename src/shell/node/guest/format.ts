/** https://nodejs.org/api/util.html#utilformatformat-args */
import type { InspectOptions } from './inspect-text';

type Options = Partial<InspectOptions>;

function inspect(value: unknown, options: Options): string {
  return require<typeof import('./inspect')>('./inspect').inspect(value, options);
}

function numericText(value: number | bigint): string {
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Whether the program has said how the object turns into a string. */
function hasOwnConversion(object: Members): boolean {
  const isOwn = (method: unknown) =>
    typeof method === 'function' && !Function.prototype.toString.call(method).includes('[native code]');
  return isOwn(object.toString) || isOwn(object[Symbol.toPrimitive]);
}

function asString(value: unknown, options: Options): string {
  if (typeof value === 'number' || typeof value === 'bigint') return numericText(value);
  if (typeof value !== 'object' || value === null || hasOwnConversion(value as Members)) return String(value);
  return inspect(value, { ...options, depth: 0, colors: false, compact: 3 });
}

function asNumber(value: unknown, convert: (value: string) => number): string {
  return typeof value === 'symbol' ? 'NaN' : numericText(convert(value as string));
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
  d: (value) => (typeof value === 'bigint' ? numericText(value) : asNumber(value, Number)),
  i: (value) => (typeof value === 'bigint' ? numericText(value) : asNumber(value, parseInt)),
  f: (value) => asNumber(value, parseFloat),
  j: asJson,
  o: (value, options) => inspect(value, { ...options, showHidden: true, depth: 4 }),
  O: inspect,
  c: () => '',
};

/** Takes from `values` what the template uses. */
function substitute(template: string, values: unknown[], options: Options): string {
  let text = '';
  let copied = 0;
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', at + 2)) {
    const letter = template.charAt(at + 1);
    const convert = values.length > 0 ? CONVERSIONS[letter] : undefined;
    if (convert === undefined && letter !== '%') continue;
    text += template.slice(copied, at) + (convert ? convert(values.shift(), options) : '%');
    copied = at + 2;
  }
  return text + template.slice(copied);
}

function showArgument(value: unknown, options: Options): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' && !options.colors ? numericText(value) : inspect(value, options);
}

export function formatWithOptions(options: Options, ...values: unknown[]): string {
  const hasTemplate = typeof values[0] === 'string' && values.length > 1;
  const head = hasTemplate ? [substitute(values.shift() as string, values, options)] : [];
  return head.concat(values.map((value) => showArgument(value, options))).join(' ');
}

export function format(...values: unknown[]): string {
  return formatWithOptions({}, ...values);
}
