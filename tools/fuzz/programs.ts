/** Whole programs: a few functions, a generator and a recursion, driven by one hot loop, and a kernel. Each prints one line. */
import fc from 'fast-check';
import {
  expression,
  leaf,
  literal,
  newArray,
  newObject,
  numeric,
  numericLiteral,
  phase,
  smallInteger,
} from './expressions';
import { kernel } from './kernels';
import { statement } from './statements';
import {
  FUNCTION_COUNT,
  NARROW_WIDTH,
  WIDE_WIDTH,
  anyOf,
  code,
  lines,
  numbered,
  oneWordOf,
  weighted,
  type Code,
  type Scope,
} from './syntax';

/** `note` folds a value into a digest without converting it, and tells -0 from 0 and one double from the next. */
const PRELUDE = `var digest = 0, busy = false, errors = 0;
const BITS = new Float64Array(1), WORDS = new Int32Array(BITS.buffer), KEYS = ['x', 'y', 'z', 'w', 0, 'x'];
function note(v) {
  var h = 1;
  if (typeof v === 'number') { if (v === v) { BITS[0] = v; h = WORDS[0] ^ WORDS[1] ^ WORDS[1] >> 16; } }
  else if (typeof v === 'string') h = v.length + (v.charCodeAt(0) << 8);
  else h = v === undefined ? 2 : v === null ? 3 : v === true ? 4 : v === false ? 5 : 6;
  digest = (digest << 5) - digest + h | 0;
}
function caught(error) { errors++; note(error instanceof Error ? error.name : error); }
function show(v) { return typeof v === 'object' ? 'object' : v === 0 && 1 / v < 0 ? '-0' : v; }
function Point(x, y) { this.x = x; this.y = y; }
Point.prototype.method = function (p) { return this.x; };
Object.prototype.method = function (p) { return p; };
class Derived extends Point {
  #hidden = 0;
  constructor(x, y) { super(y, x); this.z = 1; }
  get w() { return #hidden in this ? this.#hidden : super.x; }
  set w(v) { if (#hidden in this) this.#hidden = v; }
}
function newCell(held) { return (p) => { const old = held; held = p; return old; }; }
function pick(k) { return arguments[k & 3]; }
function last(...values) { return values[values.length - 1]; }
function relay(target, ...values) { return target(...values); }
function bump(object, by) { return object.x = object.y + by; }
var base = { w: 1 }, closure = newCell(0);
const CALLEES = [pick, last, (p) => p, (p, q) => q, Math.abs, () => 1.5, newCell(1)];`;

const GLOBAL_STATE =
  'total, g0, g1, o0.x, o0.y, o1.x, o1.z, o2.y, o2.w, xs.length, xs[0], xs[1], ys.length, ys[2], typed[1]';

const initialValue = weighted([3, smallInteger], [2, numericLiteral]);

function scopeOf(callees: number, width = NARROW_WIDTH): Scope {
  return { callees, width, inLoop: false, inGenerator: false };
}

function locals(scope: Scope): Code {
  const numbers = fc.array(initialValue, { minLength: 1, maxLength: 4 }).map((values) =>
    numbered('n', scope.width)
      .map((name, at) => `${name} = ${values[at % values.length]}`)
      .join(', '),
  );
  return code`${oneWordOf('var let')} ${numbers}, a = ${initialValue}, b = ${literal}, self = ${oneWordOf('o0 o1')}, list = ${oneWordOf('xs ys')};`;
}

function declareFunction(index: number): Code {
  const scope = scopeOf(index);
  const body = anyOf(fc.constant(''), lines(statement(scope, 1), 3));
  const result = anyOf(expression(scope, 2), code`${phase} ? ${leaf(scope)} : ${numeric(scope, 1)}`);
  return code`function f${index}(i, p, q) {\n${locals(scope)}\n${body}\nreturn ${result};\n}`;
}

function declareGenerator(): Code {
  const scope = { ...scopeOf(0), inGenerator: true };
  return code`function* generate(i, p, q) {\n${locals(scope)}\nyield p;\n${lines(statement(scope, 1), 2)}\nyield a;\nreturn n0;\n}`;
}

/** The type of its result changes at the bottom, while frames that expect the old one are on the stack. */
function declareRecursion(): Code {
  const scope = scopeOf(0);
  const bottom = code`if (depth === 0) {\n${lines(statement(scope, 0), 1)}\nreturn ${phase} ? ${leaf(scope)} : ${initialValue};\n}`;
  const descent = code`recurse(i, depth - 1, ${leaf(scope)}) ${oneWordOf('+ + - * | &&')} ${numeric(scope, 1)}`;
  return code`function recurse(i, depth, p, q) {\n${locals(scope)}\n${bottom}\nreturn ${descent};\n}`;
}

/** A `return` or a throw leaves the loop, and the next call of `main` takes it up again. */
function declareMain(width: number): Code {
  const scope = scopeOf(FUNCTION_COUNT, width);
  const body = weighted([5, lines(statement(scope, 2), 3, 1)], [1, lines(statement(scope, 2), 12, 1)]);
  const guarded = anyOf(body, code`try {\n${body}\n} catch (error) { caught(error); }`);
  const names = [...numbered('n', width), 'a', 'b'];
  const everyIteration = oneWordOf('; note(n0); note(n1);note(a); note(n0);note(n2);note(b);');
  return code`function main(p, q) {\n${locals(scope)}\nfor (let i = next; i < COUNT; i++) {\nnext = i + 1;\n${guarded}\n${everyIteration}\n}\n${names.map((name) => `note(${name});`).join(' ')}\n}`;
}

/** The largest count outlasts the default threshold for inlining. */
const iterations = oneWordOf('4 12 30 60 60 60 130 300 300 7000');

export const program: Code = code`${fc.constantFrom('', "'use strict';")}
${PRELUDE}
const COUNT = ${iterations}, MIDDLE = COUNT >> 1, LATE = COUNT - 1 - (COUNT >> 3);
const VALUES = [${initialValue}, ${literal}, ${literal}, ${literal}, ${literal}];
const typed = new ${oneWordOf('Int32 Float64 Uint8 Uint32 Int16 Float32 Uint8Clamped')}Array(8);
${oneWordOf('var let')} next = 0, total = ${initialValue}, g0 = ${initialValue}, xs = [1, 2, 3, 4], ys = xs, o0 = new Point(1, 2), o1 = o0, o2 = o0;
globalThis.g1 = ${literal};
ys = ${anyOf(fc.constant('xs'), newArray(initialValue))};
{ const i = 0, self = o0; o1 = ${anyOf(fc.constant('o0'), newObject(initialValue))}; o2 = ${newObject(literal)}; }
${fc.tuple(...Array.from({ length: FUNCTION_COUNT }, (_, index) => declareFunction(index))).map((texts) => texts.join('\n'))}
${declareGenerator()}
${declareRecursion()}
${weighted([3, declareMain(NARROW_WIDTH)], [1, declareMain(WIDE_WIDTH)])}
${weighted([1, fc.constant('')], [2, kernel])}
var iterator = generate(0, 1);
while (next < COUNT && errors < 200) try { note(main(${initialValue}, ${literal})); } catch (error) { caught(error); }
busy = true;
print([digest, errors, ${GLOBAL_STATE}].map(show).join(' '));
`;
