/** https://nodejs.org/api/util.html#utilparseargsconfig: Node's own code, from the package `@pkgjs/parseargs`. */
import { requireBoolean, showCode } from '../errors';
import { usePackage } from '../packages';
import { isObject } from '../types';

interface Token {
  readonly kind: string;
  name: string;
  readonly rawName: string;
  readonly value: unknown;
}

interface Parsed {
  readonly values: Members;
  tokens?: Token[];
}

type Options = Record<string, { type?: unknown; multiple?: unknown; default?: unknown } | undefined>;

const NEGATION = 'no-';

const { parseArgs: parseWithPackage } = usePackage<{ parseArgs(config: unknown): Parsed }>('parse-args');

function parse(config: unknown): Parsed {
  try {
    return parseWithPackage(config);
  } catch (error) {
    throw isObject(error) && typeof error.code === 'string' ? showCode(asBuiltIn(error)) : error;
  }
}

/** Node's are all TypeErrors, with no class of their own. */
function asBuiltIn({ message, code }: Members): Error & { code: string } {
  return Object.assign(new TypeError(message as string), { code: code as string });
}

/** The package is older than `allowNegative`. Each `--no-x` is parsed as an option of its own, and then merged into `x`. */
function parseWithNegations(config: Members): Parsed {
  const declared = (config.options ?? {}) as Options;
  const negations = Object.keys(declared).filter((name) => declared[name]?.type === 'boolean');
  const options = {
    ...declared,
    ...Object.fromEntries(negations.map((name) => [NEGATION + name, { type: 'boolean' }])),
  };
  const parsed = parse({ ...config, options, tokens: true });
  const merged: Members = Object.create(null);
  for (const token of parsed.tokens!.filter(({ kind }) => kind === 'option')) {
    const isNegated = token.value === undefined && token.name.startsWith(NEGATION);
    if (isNegated) token.name = token.name.slice(NEGATION.length);
    const value = token.value ?? !isNegated;
    if (token.name === '__proto__') continue;
    if (declared[token.name]?.multiple) ((merged[token.name] ??= []) as unknown[]).push(value);
    else merged[token.name] = value;
  }
  for (const [name, option] of Object.entries(declared))
    if (option?.default !== undefined) merged[name] ??= option.default;
  if (!config.tokens) delete parsed.tokens;
  return { ...parsed, values: merged };
}

export function parseArgs(config: Members = {}): Parsed {
  const { allowNegative = false } = config ?? {};
  requireBoolean('allowNegative', allowNegative);
  return allowNegative ? parseWithNegations(config) : parse(config);
}
