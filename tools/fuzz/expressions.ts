/** Arbitrary expressions. `i` is the iteration of the hot loop, which every function receives. */
import {
  anyName,
  anyOf,
  arrayName,
  calleeName,
  code,
  numericName,
  objectName,
  oneWordOf,
  propertyName,
  shared,
  weighted,
  type Code,
  type Scope,
} from './syntax';

export const smallInteger = oneWordOf('0 1 2 3 5 7 31 32 255 (-1) (-2) (-7)');

export const numericLiteral = weighted(
  [6, smallInteger],
  [3, oneWordOf('2147483647 (-2147483648) 2147483646 1073741824 65536 46341 2147483000 (-2147483000)')],
  [3, oneWordOf('0.5 (-0) 1.5 (-0.5) 2.0 2147483648 4294967295 4294967296 9007199254740992 1e21 5e-324')],
  [1, oneWordOf('NaN Infinity (-Infinity) true false null undefined')],
);

export const literal = weighted([3, numericLiteral], [1, oneWordOf("'' 'a' '1' '-0' '1.5' 'x' '\\u20ac'")]);

/** A condition on time: most come true only once the code has been compiled for the opposite. */
export const phase = oneWordOf('i===LATE i>=LATE i===MIDDLE i>MIDDLE i===1 i<2 i%2 i%7===3 i%64===63');

export const comparison = oneWordOf('< <= > >= === !== == !=');
export const arithmetic = oneWordOf('- * - * / % | & ^ << >> >>>');

export function numericLeaf(scope: Scope): Code {
  return weighted(
    [4, numericLiteral],
    [6, numericName(scope)],
    [2, oneWordOf('i (i&3) (i-MIDDLE) (-i)')],
    [1, code`(${phase} ? ${numericLiteral} : ${numericName(scope)})`],
  );
}

/** An int32 whose range the compiler can know, and use to drop a check. */
function bounded(scope: Scope): Code {
  const limit = oneWordOf('1 3 255 65535 1073741823 2147483647');
  const integer = anyOf(numericName(scope), oneWordOf('i (i-MIDDLE) (i*1000003) (-i)'));
  return anyOf(
    code`(${integer} & ${limit})`,
    code`((${integer} & ${limit}) - ${limit})`,
    code`(${integer} ${oneWordOf('>> >>> | %')} ${smallInteger})`,
  );
}

export function index(scope: Scope): Code {
  return weighted(
    [6, oneWordOf('0 1 2 i&3 i%5 i&15')],
    [2, code`${numericName(scope)}&7`],
    [1, oneWordOf("-1 1.5 -0 '1' 30 (i&3)/2")],
  );
}

/** Something that can be assigned any value. */
export function place(scope: Scope): Code {
  return weighted(
    [6, anyName],
    [5, code`${objectName}.${propertyName}`],
    [3, code`${arrayName}[${index(scope)}]`],
    [1, code`${objectName}[KEYS[${index(scope)}]]`],
  );
}

export function leaf(scope: Scope): Code {
  return weighted(
    [2, literal],
    [4, numericLeaf(scope)],
    [8, place(scope)],
    [1, code`(${phase} ? ${literal} : ${place(scope)})`],
    [1, anyOf(objectName, oneWordOf('VALUES[i%3] VALUES[i%VALUES.length]'))],
  );
}

export const condition = shared((scope, depth): Code => {
  if (depth === 0) return anyOf(phase, leaf(scope));
  const operand = expression(scope, depth - 1);
  const inner = condition(scope, depth - 1);
  return weighted(
    [3, inner],
    [6, code`${operand} ${comparison} ${operand}`],
    [2, code`typeof ${operand} === '${oneWordOf('number string object undefined boolean')}'`],
    [1, code`${operand} ${oneWordOf('== === !==')} ${oneWordOf('null undefined')}`],
    [2, code`(${inner}) ${oneWordOf('&& ||')} !(${inner})`],
    [1, anyOf(code`'${propertyName}' in ${objectName}`, code`(${index(scope)}) in ${arrayName}`)],
    [1, code`${operand} instanceof ${oneWordOf('Point Derived')}`],
  );
});

/** Its value is never a string or an object. */
export const numeric = shared((scope, depth): Code => {
  if (depth === 0) return numericLeaf(scope);
  const number = numeric(scope, depth - 1);
  const operand = weighted([3, number], [2, expression(scope, depth - 1)]);
  return weighted(
    [3, numericLeaf(scope)],
    [5, code`(${number} + ${number})`],
    [9, code`(${operand} ${arithmetic} ${operand})`],
    [3, code`(${bounded(scope)} ${oneWordOf('+ - * * / % << >> >>>')} ${anyOf(bounded(scope), numericLiteral)})`],
    [2, code`((${number} ${oneWordOf('+ - * /')} ${operand} - ${number}) | 0)`],
    [2, code`(${oneWordOf('- + ~ !')} ${operand})`],
    [1, code`(${anyOf(numericName(scope), place(scope))}${oneWordOf('++ --')})`],
    [1, code`(${oneWordOf('++ --')}${anyOf(numericName(scope), place(scope))})`],
    [1, code`(${numericName(scope)} = ${number})`],
    [1, code`(!!(${condition(scope, depth)}))`],
    [1, code`Math.${oneWordOf('abs floor ceil round trunc sqrt sign fround clz32')}(${operand})`],
    [1, code`Math.${oneWordOf('min max imul')}(${operand}, ${operand})`],
    [2, anyOf(code`${arrayName}.length`, code`typed[${index(scope)}]`, code`'lazuli'.charCodeAt(${number})`)],
  );
});

function call(scope: Scope, argument: Code): Code {
  const callee = calleeName(scope);
  return weighted(
    [8, code`${callee}(i, ${argument}, ${argument})`],
    [1, anyOf(code`${callee}(i)`, code`${callee}(i, ${argument}, 1, ${argument}, 2, 3, 4, 5, 6)`)],
    [1, anyOf(code`${callee}.call(${objectName}, i, ${argument})`, code`${callee}(i, ...${arrayName})`)],
    [1, code`(${phase} ? ${callee} : ${callee})(i, ${argument}, ${argument})`],
    [3, code`${objectName}.method(${argument})`],
    [2, code`closure(${argument})`],
    [2, code`CALLEES[i % CALLEES.length](${anyOf(argument, code`${numericLeaf(scope)}, ${argument}`)})`],
    [
      1,
      anyOf(code`pick(i, ${argument}, ${argument})`, code`last(${argument}, ${argument})`, code`last(...${arrayName})`),
    ],
    [1, code`bump(${objectName}, ${numericLeaf(scope)})`],
    [1, code`((p) => ${leaf(scope)})(${argument})`],
    [2, code`recurse(i, i & 7, ${argument})`],
    [1, code`iterator.next(${argument}).value`],
  );
}

export const expression = shared((scope, depth): Code => {
  if (depth === 0) return leaf(scope);
  const operand = expression(scope, depth - 1);
  const number = numeric(scope, depth - 1);
  return weighted(
    [4, leaf(scope)],
    [6, numeric(scope, depth)],
    [3, anyOf(code`(${operand} + ${number})`, code`(${number} + ${operand})`)],
    [2, code`(${condition(scope, depth - 1)} ? ${operand} : ${operand})`],
    [2, code`(${operand} ${oneWordOf('&& || ?? ,')} ${operand})`],
    [1, code`(${place(scope)} ${oneWordOf('= = ||= &&= ??=')} ${operand})`],
    [1, anyOf(code`${anyName}?.${propertyName}`, code`(typeof ${operand})`, code`${arrayName}.pop()`)],
    [scope.callees > 0 ? 5 : 0, call(scope, operand)],
    [scope.inGenerator ? 2 : 0, code`(yield ${operand})`],
  );
});

export function newObject(value: Code): Code {
  return anyOf(
    code`new Point(${value}, ${value})`,
    code`new Point(${phase} ? null : ${value}, ${value})`,
    code`new Derived(${value}, ${value})`,
    code`{ x: ${value}, y: ${value} }`,
    code`{ y: ${value}, ${propertyName}: ${value} }`,
    code`{ [KEYS[i % 6]]: ${value}, [KEYS[i & 3]]: ${value} }`,
    code`{ ...${objectName}, ${propertyName}: ${value} }`,
    code`Object.create(${oneWordOf('Point.prototype Derived.prototype base')})`,
  );
}

export function newArray(value: Code): Code {
  return anyOf(
    code`[${smallInteger}, ${smallInteger}, ${smallInteger}, ${smallInteger}]`,
    code`[${value}, ${value}, ${value}]`,
    code`[0.5, ${numericLiteral}, 2.5, 3]`,
    code`[${value}, , ${value}]`,
    oneWordOf('[] Array(4) xs.slice(1) [...ys]'),
  );
}
