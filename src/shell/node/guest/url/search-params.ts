/** https://url.spec.whatwg.org/#interface-urlsearchparams */
import { decode, encode } from '../encodings';
import { codedError, requireArguments, requireFunction } from '../errors';

type Pair = [name: string, value: string];

const wellFormed = (value: unknown) => `${value}`.toWellFormed();

const SPACE = 0x20;
const ASCII_COUNT = 0x80;
const KEPT = '*-._0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const isKept = new Uint8Array(ASCII_COUNT);
for (let index = 0; index < KEPT.length; index++) isKept[KEPT.charCodeAt(index)] = 1;

const decodeStrictly = decodeURIComponent;
const encodeBeyondAscii = encodeURIComponent;

function decodeComponent(field: string): string {
  const text = field.includes('+') ? field.replaceAll('+', ' ') : field;
  try {
    return decodeStrictly(text);
  } catch {
    return text.replace(/(%[0-9a-f]{2})+/gi, (run) => decode(encode(run.replaceAll('%', ''), 'hex'), 'utf8'));
  }
}

function escapeAscii(unit: number): string {
  return unit === SPACE ? '+' : `%${unit >> 4}${'0123456789ABCDEF'[unit & 15]}`;
}

/** The text is well formed. */
function encodeComponent(text: string): string {
  let encoded = '';
  let copied = 0;
  for (let index = 0; index < text.length;) {
    const start = index++;
    const unit = text.charCodeAt(start);
    if (unit < ASCII_COUNT && isKept[unit]) continue;
    while (unit >= ASCII_COUNT && index < text.length && text.charCodeAt(index) >= ASCII_COUNT) index++;
    encoded +=
      text.slice(copied, start) +
      (unit < ASCII_COUNT ? escapeAscii(unit) : encodeBeyondAscii(text.slice(start, index)));
    copied = index;
  }
  return encoded + text.slice(copied);
}

function parseQuery(query: string): Pair[] {
  const pairs: Pair[] = [];
  for (const field of (query.startsWith('?') ? query.slice(1) : query).split('&')) {
    const sign = field.indexOf('=');
    if (sign >= 0) pairs.push([decodeComponent(field.slice(0, sign)), decodeComponent(field.slice(sign + 1))]);
    else if (field !== '') pairs.push([decodeComponent(field), '']);
  }
  return pairs;
}

function serialise(pairs: Pair[]): string {
  let query = '';
  for (const [name, value] of pairs)
    query += `${query === '' ? '' : '&'}${encodeComponent(name)}=${encodeComponent(value)}`;
  return query;
}

function matching(name: unknown, value?: unknown): (pair: Pair) => boolean {
  const wantedName = wellFormed(name);
  const wantedValue = value === undefined ? undefined : wellFormed(value);
  return (pair) => pair[0] === wantedName && (value === undefined || pair[1] === wantedValue);
}

function pairOf(entry: unknown): Pair {
  const isIterable = Object(entry) === entry && typeof (entry as Members)[Symbol.iterator] === 'function';
  const items = isIterable ? [...(entry as Iterable<unknown>)] : [];
  if (items.length === 2) return [wellFormed(items[0]), wellFormed(items[1])];
  throw codedError(TypeError, 'ERR_INVALID_TUPLE', 'Each query pair must be an iterable [name, value] tuple');
}

function pairsOfRecord(record: Members): Pair[] {
  const names = Object.keys(record);
  const pairs = names.map((name): Pair => [wellFormed(name), wellFormed(record[name])]);
  // Two names may be the same once they are well formed.
  return names.every((name) => name.isWellFormed()) ? pairs : [...new Map(pairs)];
}

function pairsOf(source: unknown): Pair[] {
  if (Object(source) !== source) return parseQuery(wellFormed(source ?? ''));
  const iterate = (source as Members)[Symbol.iterator];
  if (iterate === undefined || iterate === null) return pairsOfRecord(source as Members);
  if (typeof iterate === 'function') return Array.from(source as Iterable<unknown>, pairOf);
  throw codedError(TypeError, 'ERR_ARG_NOT_ITERABLE', 'Query pairs must be iterable');
}

/** It sees the changes that are made while it runs. */
class PairIterator<Item> {
  #index = 0;
  readonly #currentPairs: () => Pair[];
  readonly #itemOf: (pair: Pair) => Item;
  declare [Symbol.iterator]: () => this;

  static {
    Object.setPrototypeOf(this.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));
  }

  constructor(currentPairs: () => Pair[], itemOf: (pair: Pair) => Item) {
    this.#currentPairs = currentPairs;
    this.#itemOf = itemOf;
  }

  next(): IteratorResult<Item, undefined> {
    const pair = this.#currentPairs()[this.#index];
    if (pair === undefined) return { value: undefined, done: true };
    this.#index++;
    return { value: this.#itemOf(pair), done: false };
  }

  get [Symbol.toStringTag](): string {
    return 'URLSearchParams Iterator';
  }

  [Symbol.for('nodejs.util.inspect.custom')](depth: number, options: Members, inspect: Callback): unknown {
    if (depth < 0) return (options.stylize as Callback)('[Object]', 'special');
    const inner = { ...options, depth: depth === null ? null : depth - 1 };
    const items = this.#currentPairs().slice(this.#index).map(this.#itemOf);
    const texts = items.map((item) => inspect(item, inner));
    const isTall = (inspect(items, inner) as string).includes('\n');
    return `URLSearchParams Iterator {${isTall ? `\n  ${texts.join(',\n  ')}` : ` ${texts.join(', ')}`} }`;
  }
}

/** Gives the parameters their pairs from a URL's query, and tells them where to report changes. */
export let attachToUrl: (parameters: URLSearchParams, query: string, onChange: () => void) => void;
/** What `toString` gives, unless a program has replaced that. */
export let queryOf: (parameters: URLSearchParams) => string;

export class URLSearchParams {
  #pairs: Pair[];
  #onChange: (() => void) | undefined;
  declare [Symbol.iterator]: () => PairIterator<Pair>;

  static {
    attachToUrl = (parameters, query, onChange) => {
      parameters.#pairs = parseQuery(query);
      parameters.#onChange = onChange;
    };
    queryOf = (parameters) => serialise(parameters.#pairs);
    for (const name of Object.getOwnPropertyNames(this.prototype)) {
      Object.defineProperty(this.prototype, name, { enumerable: name !== 'constructor' });
    }
    const value = this.prototype.entries;
    Object.defineProperty(this.prototype, Symbol.iterator, { value, writable: true, configurable: true });
  }

  constructor(source?: unknown) {
    this.#pairs = pairsOf(source);
  }

  #replace(pairs: Pair[]): void {
    this.#pairs = pairs;
    this.#onChange?.();
  }

  get size(): number {
    return this.#pairs.length;
  }

  append(name: unknown, value: unknown): void {
    requireArguments(arguments.length, 'name', 'value');
    this.#pairs.push([wellFormed(name), wellFormed(value)]);
    this.#replace(this.#pairs);
  }

  delete(name: unknown, value?: unknown): void {
    requireArguments(arguments.length, 'name');
    const isDoomed = matching(name, value);
    this.#replace(this.#pairs.filter((pair) => !isDoomed(pair)));
  }

  get(name: unknown): string | null {
    requireArguments(arguments.length, 'name');
    return this.#pairs.find(matching(name))?.[1] ?? null;
  }

  getAll(name: unknown): string[] {
    requireArguments(arguments.length, 'name');
    return this.#pairs.filter(matching(name)).map(([, value]) => value);
  }

  has(name: unknown, value?: unknown): boolean {
    requireArguments(arguments.length, 'name');
    return this.#pairs.some(matching(name, value));
  }

  set(name: unknown, value: unknown): void {
    requireArguments(arguments.length, 'name', 'value');
    const first = this.#pairs.find(matching(name));
    if (first === undefined) return this.append(name, value);
    first[1] = wellFormed(value);
    this.#replace(this.#pairs.filter((pair) => pair === first || pair[0] !== first[0]));
  }

  sort(): void {
    this.#replace(this.#pairs.sort(([a], [b]) => Number(a > b) - Number(a < b)));
  }

  forEach(callback: unknown, thisValue?: unknown): void {
    requireFunction('callback', callback);
    for (const [name, value] of this) callback.call(thisValue, value, name, this);
  }

  entries(): PairIterator<Pair> {
    return new PairIterator(
      () => this.#pairs,
      ([name, value]) => [name, value],
    );
  }

  keys(): PairIterator<string> {
    return new PairIterator(
      () => this.#pairs,
      ([name]) => name,
    );
  }

  values(): PairIterator<string> {
    return new PairIterator(
      () => this.#pairs,
      ([, value]) => value,
    );
  }

  toString(): string {
    return queryOf(this);
  }

  get [Symbol.toStringTag](): string {
    return 'URLSearchParams';
  }

  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number,
    options: { breakLength: number; stylize: Callback },
    inspect: Callback,
  ): unknown {
    if (depth < 0) return options.stylize('[Object]', 'special');
    const { name } = this.constructor;
    const pairs = this.#pairs.map((pair) => pair.map((text) => inspect(text, options)).join(' => '));
    if (pairs.length === 0) return `${name} {}`;
    const line = pairs.join(', ');
    const { withoutControlSequences } = require<typeof import('../inspect/text')>('../inspect/text');
    return withoutControlSequences(line).length > options.breakLength
      ? `${name} {\n  ${pairs.join(',\n  ')} }`
      : `${name} { ${line} }`;
  }
}
