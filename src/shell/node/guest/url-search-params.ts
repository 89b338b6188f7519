/** https://url.spec.whatwg.org/#interface-urlsearchparams */
import { codedError, show } from './errors';

type Pair = [name: string, value: string];

const utf8Of = (text: string) => engine.ask('encodeText', text, 'utf8');

function decodeComponent(text: string): string {
  return text
    .replaceAll('+', ' ')
    .replace(/(%[0-9a-f]{2})+/gi, (run) =>
      engine.ask('decodeBytes', engine.ask('encodeText', run.replaceAll('%', ''), 'hex'), 'utf8'),
    );
}

function encodeComponent(text: string): string {
  const escape = (run: string) => engine.ask('decodeBytes', utf8Of(run), 'hex').toUpperCase().replace(/../g, '%$&');
  return text.replace(/[^\w*. -]+/g, escape).replaceAll(' ', '+');
}

function parseQuery(query: string): Pair[] {
  const fields = (query.startsWith('?') ? query.slice(1) : query).split('&').filter((field) => field !== '');
  return fields.map((field) => {
    const [name, ...value] = field.split('=');
    return [decodeComponent(name), decodeComponent(value.join('='))];
  });
}

function pairsOf(source: unknown): Pair[] {
  if (Object(source) !== source) return parseQuery(`${source ?? ''}`);
  const entries = Symbol.iterator in (source as object) ? (source as Iterable<unknown[]>) : Object.entries(source!);
  return Array.from(entries, (entry) => {
    const items = [...entry];
    if (items.length === 2) return [`${items[0]}`, `${items[1]}`];
    throw codedError(TypeError, 'ERR_INVALID_TUPLE', 'Each query pair must be an iterable [name, value] tuple');
  });
}

/** Gives the parameters their pairs from a URL's query, and tells them where to report changes. */
export let attachToUrl: (parameters: URLSearchParams, query: string, onChange: (query: string) => void) => void;

export class URLSearchParams {
  #pairs: Pair[];
  #onChange: ((query: string) => void) | undefined;

  static {
    attachToUrl = (parameters, query, onChange) => {
      parameters.#pairs = parseQuery(query);
      parameters.#onChange = onChange;
    };
  }

  constructor(source?: unknown) {
    this.#pairs = pairsOf(source);
  }

  #replace(pairs: Pair[]): void {
    this.#pairs = pairs;
    this.#onChange?.(this.toString());
  }

  #matching(name: unknown, value?: unknown): Pair[] {
    return this.#pairs.filter((pair) => pair[0] === `${name}` && (value === undefined || pair[1] === `${value}`));
  }

  get size(): number {
    return this.#pairs.length;
  }

  append(name: unknown, value: unknown): void {
    this.#pairs.push([`${name}`, `${value}`]);
    this.#replace(this.#pairs);
  }

  delete(name: unknown, value?: unknown): void {
    const doomed = new Set(this.#matching(name, value));
    this.#replace(this.#pairs.filter((pair) => !doomed.has(pair)));
  }

  get(name: unknown): string | null {
    return this.getAll(name)[0] ?? null;
  }

  getAll(name: unknown): string[] {
    return this.#matching(name).map(([, value]) => value);
  }

  has(name: unknown, value?: unknown): boolean {
    return this.#matching(name, value).length > 0;
  }

  set(name: unknown, value: unknown): void {
    const [first] = this.#matching(name);
    if (first === undefined) return this.append(name, value);
    first[1] = `${value}`;
    this.#replace(this.#pairs.filter((pair) => pair === first || pair[0] !== first[0]));
  }

  sort(): void {
    this.#replace(this.#pairs.sort(([a], [b]) => Number(a > b) - Number(a < b)));
  }

  forEach(callback: (value: string, name: string, parameters: this) => void, thisValue?: unknown): void {
    for (const [name, value] of this) callback.call(thisValue, value, name, this);
  }

  *entries(): Generator<Pair> {
    for (let index = 0; index < this.#pairs.length; index++) yield [...this.#pairs[index]];
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name;
  }

  *values(): Generator<string> {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator](): Generator<Pair> {
    return this.entries();
  }

  toString(): string {
    return this.#pairs.map((pair) => pair.map(encodeComponent).join('=')).join('&');
  }

  get [Symbol.toStringTag](): string {
    return 'URLSearchParams';
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const pairs = this.#pairs.map((pair) => pair.map(show).join(' => '));
    return pairs.length === 0 ? 'URLSearchParams {}' : `URLSearchParams { ${pairs.join(', ')} }`;
  }
}
