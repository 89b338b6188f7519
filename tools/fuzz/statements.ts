/** Arbitrary statements. Every loop has a counter or a bound that its body cannot change. */
import fc from 'fast-check';
import {
  arithmetic,
  condition,
  expression,
  index,
  leaf,
  literal,
  newArray,
  newObject,
  numeric,
  numericLeaf,
  phase,
  place,
} from './expressions';
import {
  WIDE_WIDTH,
  anyName,
  anyOf,
  arrayName,
  calleeName,
  code,
  lines,
  numbered,
  numericName,
  objectName,
  oneWordOf,
  propertyName,
  shared,
  weighted,
  type Code,
  type Scope,
} from './syntax';

const EXPRESSION_DEPTH = 2;

/** The scope of a nested function that may be called from anywhere, and so calls nothing. */
function detached(scope: Scope): Scope {
  return { ...scope, callees: 0, inLoop: false, inGenerator: false };
}

const assignment = shared((scope, depth): Code => {
  const value = expression(scope, depth);
  const number = numeric(scope, depth);
  return weighted(
    [4, code`note(${value});`],
    [5, code`${numericName(scope)} ${oneWordOf('= = += -=')} ${number};`],
    [2, code`${anyOf(numericName(scope), place(scope))} ${arithmetic}= ${value};`],
    [6, code`${place(scope)} = ${value};`],
    [2, code`${place(scope)} += ${number};`],
    [1, code`typed[${index(scope)}] = ${number};`],
    [1, anyOf(code`[${anyName}, ${anyName} = ${literal}] = ${arrayName};`, code`[a, b, n0, n1] = [b, a, n1, n0];`)],
    [1, code`({ x: ${anyName}, ${propertyName}: ${anyName} = ${literal} } = ${objectName});`],
  );
});

const reshaping = shared((scope): Code => {
  const value = leaf(scope);
  return weighted(
    [4, code`${objectName} = ${anyOf(objectName, newObject(value), newObject(value))};`],
    [2, code`delete ${objectName}.${propertyName};`],
    [3, code`${arrayName} = ${anyOf(arrayName, newArray(value), newArray(value))};`],
    [2, code`if (xs.length + ys.length + list.length < 60) ${arrayName}.${oneWordOf('push push unshift')}(${value});`],
    [2, code`${arrayName}.${oneWordOf('length=0 length=1 length=3 length=9 pop() shift() reverse() fill(0.5)')};`],
    [1, code`delete ${arrayName}[${index(scope)}];`],
  );
});

/** Changes that break what compiled code has bet on. */
const upheaval = shared((scope): Code => {
  const inner = detached(scope);
  const prototype = oneWordOf('Point.prototype Derived.prototype base Object.prototype');
  const holder = anyOf(objectName, prototype);
  const result = anyOf(leaf(inner), code`p + ${numericLeaf(inner)}`);
  // `busy` keeps an accessor or a conversion from setting itself off without end.
  const effect = code`if (!busy) try { busy = true; ${anyOf(assignment(inner, 0), reshaping(inner, 0))} } finally { busy = false; }`;
  const hook = code`{ ${effect} return ${numericLeaf(inner)}; }`;
  return weighted(
    [3, code`${place(scope)} = ${literal};`],
    [3, reshaping(scope, 0)],
    [3, code`${place(scope)} = { valueOf() ${hook} };`],
    [
      3,
      code`Object.defineProperty(${holder}, '${propertyName}', { __proto__: null, get() ${hook}, set(v) { ${effect} note(v); }, configurable: true });`,
    ],
    [
      1,
      code`Object.defineProperty(${holder}, '${propertyName}', { __proto__: null, value: ${literal}, writable: ${oneWordOf('true false')}, configurable: true });`,
    ],
    [2, anyOf(code`${prototype}.${propertyName} = ${literal};`, code`delete ${prototype}.${propertyName};`)],
    [3, code`${holder}.method = function (p) { return ${anyOf(result, code`this.${propertyName}`)}; };`],
    [1, code`${oneWordOf('Point.prototype Object.prototype')}.valueOf = function () ${hook};`],
    [3, code`${calleeName(scope)} = function (i, p, q) { return ${result}; };`],
    [2, code`closure = (p) => { ${assignment(inner, 0)} return ${result}; };`],
    [2, code`closure = newCell(${literal});`],
    [1, code`Math.${oneWordOf('abs floor max')} = () => ${numericLeaf(inner)};`],
    [1, code`Object.setPrototypeOf(${objectName}, ${prototype});`],
    [1, code`Object.${oneWordOf('freeze seal preventExtensions')}(${anyOf(objectName, arrayName)});`],
    [1, code`${oneWordOf('Array.prototype Object.prototype')}[${oneWordOf('1 3')}] = ${literal};`],
    [1, code`Object.defineProperty(globalThis, 'g1', { __proto__: null, get() ${hook}, set: note });`],
  );
});

/** Reads a place before and after something that may change it, when what the first read showed is still known. */
function straddle(scope: Scope): Code {
  const change = anyOf(
    code`note(${expression(scope, 1)});`,
    code`if (${phase}) ${upheaval(scope, 0)}`,
    code`(() => { if (${phase}) ${upheaval(scope, 0)} })();`,
  );
  const held = anyOf(code`self.${propertyName}`, code`list[${index(scope)}]`, place(scope));
  return fc.tuple(held, change).map(([read, between]) => `note(${read});\n${between}\nnote(${read});`);
}

/** The same with no call between, where the change is a store through what may be another name for the object. */
function aliasing(scope: Scope): Code {
  return fc
    .tuple(propertyName, objectName, leaf(scope))
    .map(
      ([name, other, value]) =>
        `{ const before = self.${name}; ${other}.${name} = ${value}; const after = self.${name}; note(before); note(after); }`,
    );
}

/** Keeps more values alive across some statements than there are registers. */
function pressure(scope: Scope, body: Code): Code {
  const names = numbered('t', WIDE_WIDTH);
  const values = fc.array(code`${numericLeaf(scope)} ${oneWordOf('+ - * |')} ${numericLeaf(scope)}`, {
    minLength: 1,
    maxLength: 5,
  });
  const declarations = values.map((texts) =>
    names.map((name, at) => `${name} = (${texts[at % texts.length]}) + ${at}`).join(', '),
  );
  return code`{\nconst ${declarations};\n${body}\nnote(${names.join(' - ')});\n}`;
}

/** An object, an array and a closure that need not be allocated, unless one of them escapes late. */
function shortLived(scope: Scope, body: Code): Code {
  const value = leaf(scope);
  const part = oneWordOf('made.x made.y made.z pair[0] pair[1] pair[2] box.inner.y held peek()');
  const use = weighted(
    [4, code`note(${part});`],
    [3, code`${oneWordOf('made.x made.y made.z pair[0] pair[1] box.inner.x held')} = ${value};`],
    [1, code`note(${oneWordOf('made box.inner')} ${oneWordOf('=== ==')} ${oneWordOf('made o0 pair')});`],
    [
      1,
      code`note(${oneWordOf('made.method(1) bump(made,1) pair.length pair[i&1] pair.pop() last(...pair) relay(last,...pair) relay(bump,made,1) relay(pick,i,1.5,i)')});`,
    ],
    [1, code`{ const [first, second] = pair; note(second); }`],
    [
      2,
      code`if (${phase}) ${oneWordOf('o2=made; o1=box.inner; ys=pair; closure=peek; a=box; box.inner=o0; made.x=box;')}`,
    ],
  );
  const made = anyOf(code`new Point(${value}, ${value})`, newObject(value));
  const declarations = code`let held = ${value};\nconst made = ${made}, pair = [${value}, ${value}], box = { inner: made }, peek = () => held;`;
  return code`{\n${declarations}\n${lines(use, 3)}\n${body}\n${lines(use, 3, 1)}\n}`;
}

function denseSwitch(scope: Scope, simple: Code): Code {
  const subject = anyOf(oneWordOf('i%13-2 i&7'), numericLeaf(scope), leaf(scope));
  const ending = oneWordOf('break; break; ;');
  const cases = code`case -1: case 0: ${simple} ${ending}\ncase 1: case 2: case 7: note(1); ${ending}\ndefault: note(2); ${ending}`;
  return code`switch (${subject}) {\n${cases}\ncase 3: case 5: ${simple} break;\ncase 6: case 9: note(3);\n}`;
}

function loop(scope: Scope, depth: number): Code {
  const body = block({ ...scope, inLoop: true }, depth - 1);
  const start = oneWordOf('0 0 2147483645 -2 0.5');
  const number = numericName(scope);
  return weighted(
    [
      4,
      code`for (let k = ${start}, end = k + 4; k ${oneWordOf('< <=')} end; k++) {\n${number} ${oneWordOf('= += ^=')} k;\n${body}\n}`,
    ],
    [3, code`for (let k = 0, items = ${arrayName}; k < items.length && k < 6; k++) {\n${body}\nnote(items[k]);\n}`],
    [
      1,
      code`for (let k = ${oneWordOf('-2147483645 2 1')}, end = k - 4; k ${oneWordOf('> >=')} end; k--) {\nnote(k ${arithmetic} ${numericLeaf(scope)});\n${body}\n}`,
    ],
    [1, code`{ let k = 3; do {\n${body}\n} while (--k); }`],
    [2, code`{ let k = 0; for (${anyName} of ${arrayName}) {\nif (++k > 5) break;\n${body}\n} }`],
    [1, code`for (const key in { ...${objectName} }) {\nnote(key);\n${assignment(scope, 0)}\n}`],
    [1, code`for (let k = 0; k < 2; k++) { closure = (p) => (${number} = k++, ${leaf(detached(scope))}); }`],
    [1, code`${arrayName}.forEach((p) => { ${assignment(detached(scope), 1)} });`],
    [scope.callees > 0 ? 2 : 0, code`for (${anyName} of generate(i, ${leaf(scope)})) {\n${body}\n}`],
  );
}

function jump(scope: Scope): Code {
  return weighted(
    [2, code`return ${expression(scope, 1)};`],
    [1, code`throw ${leaf(scope)};`],
    [scope.inLoop ? 4 : 0, oneWordOf('break; continue;')],
  );
}

export const statement = shared((scope, depth): Code => {
  const simple = weighted(
    [12, assignment(scope, EXPRESSION_DEPTH)],
    [2, reshaping(scope, 0)],
    [4, straddle(scope)],
    [1, aliasing(scope)],
    [4, code`if (${oneWordOf('i===LATE i===LATE i===MIDDLE i===1 i===0')}) ${upheaval(scope, 0)}`],
    [1, code`if (${anyOf(phase, condition(scope, 1))}) ${jump(scope)}`],
    [scope.inGenerator ? 5 : 0, code`${anyName} = yield ${expression(scope, 1)};`],
    [
      scope.callees > 0 ? 1 : 0,
      anyOf(code`iterator = generate(i, ${leaf(scope)});`, code`note(iterator.${oneWordOf('next return')}(i).value);`),
    ],
  );
  if (depth === 0) return simple;
  const body = block(scope, depth - 1);
  const test = condition(scope, EXPRESSION_DEPTH);
  const handler = code`catch (error) {\ncaught(error);\n${body}\n}`;
  const finalizer = code`finally {\n${body}\n}`;
  return weighted(
    [20, simple],
    [3, code`if (${test}) {\n${body}\n} else {\n${body}\n}`],
    [3, loop(scope, depth)],
    [
      2,
      code`try {\n${body}\nif (${phase}) ${jump(scope)}\n} ${anyOf(handler, finalizer, code`${handler} ${finalizer}`)}`,
    ],
    [
      1,
      code`switch (${anyOf(code`i & 3`, expression(scope, 1))}) {\ncase 0: ${simple}\ncase ${literal}: ${simple} break;\ndefault: ${simple}\ncase 2: ${simple}\n}`,
    ],
    [1, pressure(scope, body)],
    [3, shortLived(scope, body)],
    [1, denseSwitch(scope, simple)],
  );
});

const block = shared((scope, depth): Code => lines(statement(scope, depth), 2));
