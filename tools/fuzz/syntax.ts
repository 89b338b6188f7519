/**
 * Combinators over arbitrary source text, and the names that a generated program may use.
 *
 * Names have sorts, which is how programs stay small and finite. A *numeric* name never holds a string or an object,
 * and `+` always has one numeric operand, so no string can double. Arrays and functions are never converted.
 */
import fc from 'fast-check';

export type Code = fc.Arbitrary<string>;

/** Where a piece of code stands. */
export interface Scope {
  /** The code may call the functions `f0` up to this one, exclusive, so no call can come back to it. */
  readonly callees: number;
  /** How many of the numeric locals `n0`, `n1`, … are in use. */
  readonly width: number;
  readonly inLoop: boolean;
  readonly inGenerator: boolean;
}

export const FUNCTION_COUNT = 3;
export const NARROW_WIDTH = 3;
/** More than there are registers of either kind. */
export const WIDE_WIDTH = 18;

/** A template whose arbitrary parts are generated, and shrink, independently. */
export function code(fixed: TemplateStringsArray, ...parts: (Code | string | number)[]): Code {
  const arbitraries = parts.map((part) => (typeof part === 'object' ? part : fc.constant(String(part))));
  return fc
    .tuple(...arbitraries)
    .map((texts) => texts.reduce((text, part, at) => text + part + fixed[at + 1], fixed[0]));
}

export function oneWordOf(words: string): Code {
  return fc.constantFrom(...words.split(' '));
}

/** A weighted choice, which shrinks towards the first row. */
export function weighted(...rows: [weight: number, arbitrary: Code][]): Code {
  const choices = rows.filter(([weight]) => weight > 0).map(([weight, arbitrary]) => ({ weight, arbitrary }));
  return fc.oneof({ withCrossShrink: true }, ...choices);
}

export function anyOf(...choices: Code[]): Code {
  return fc.oneof({ withCrossShrink: true }, ...choices);
}

export function lines(line: Code, maxLength: number, minLength = 0): Code {
  return fc.array(line, { minLength, maxLength, size: 'max' }).map((texts) => texts.join('\n'));
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => prefix + index);
}

/** Shares the arbitraries of each scope and depth, without which a grammar would be exponential in its depth. */
export function shared(build: (scope: Scope, depth: number) => Code): (scope: Scope, depth: number) => Code {
  const built = new Map<string, Code>();
  return (scope, depth) => {
    const key = [depth, scope.callees, scope.width, scope.inLoop, scope.inGenerator].join();
    const arbitrary = built.get(key) ?? build(scope, depth);
    built.set(key, arbitrary);
    return arbitrary;
  };
}

export const objectName = oneWordOf('o0 o1 o2 self');
export const arrayName = oneWordOf('xs ys list');
export const propertyName = oneWordOf('x y z w');
export const anyName = oneWordOf('a b p q g0 g1');

export function numericName(scope: Scope): Code {
  return fc.constantFrom(...numbered('n', scope.width), 'total');
}

export function calleeName(scope: Scope): Code {
  return fc.constantFrom(...numbered('f', Math.max(scope.callees, 1)));
}
