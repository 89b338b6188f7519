/** https://url.spec.whatwg.org/#interface-urlsearchparams */
import { decode, encode } from './encodings';
import { codedError, requireArguments, requireFunction } from './errors';

type Pair = [name: string, value: string];

const wellFormed = (value: unknown) => `${value}`.toWellFormed();

function decodeComponent(text: string): string {
  return text
    .replaceAll('+', ' ')
    .replace(/(%[0-9a-f]{2})+/gi, (run) => decode(encode(run.replaceAll('%', ''), 'hex'), 'utf8'));
}

function encodeComponent(text: string): string {
  const escape = (run: string) => decode(encode(run, 'utf8'), 'hex').toUpperCase().replace(/../g, '%$&');
  return text.replace(/[^\w*. -]+/g, escape).replaceAll(' ', '+');
}

function parseQuery(query: string): Pair[] {
  const fields = (query.startsWith('?') ? query.slice(1) : query).split('&').filter((field) => field !== '');
  return fields.map((field) => {
    const [name, ...value] = field.split('=');
    return [decodeComponent(name), decodeComponent(value.join('='))];
  });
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

function pairsOf(source: unknown): Pair[] {
  if (Object(source) !== source) return parseQuery(wellFormed(source ?? ''));
  const iterate = (source as Members)[Symbol.iterator];
  // Two names may be the same once they are well formed.
  if (iterate === undefined || iterate === null) return [...new Map(Object.entries(source!).map(pairOf))];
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
    queryOf = (parameters) => parameters.#pairs.map((pair) => pair.map(encodeComponent).join('=')).join('&');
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
    const { withoutControlSequences } = require<typeof import('./inspect-text')>('./inspect-text');
    return withoutControlSequences(line).length > options.breakLength
      ? `${name} {\n  ${pairs.join(',\n  ')} }`
      : `${name} { ${line} }`;
  }
}
