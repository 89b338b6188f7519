'use strict';
// Programs that grow with a count. Each has its full count, and gives its source and what it should print.

const repeat = (count, piece, separator) => Array.from({ length: count }, (_, index) => piece(index)).join(separator);
const sumBelow = (count) => (count * (count - 1)) / 2;

module.exports = {
  'statements in a function': {
    count: 50000,
    source: (count) => `function f(x) {\n${repeat(count, (i) => `x = x + ${i};`, '\n')}\nreturn x; }\nprint(f(0));`,
    output: sumBelow,
  },
  'cases in a switch': {
    count: 5000,
    source: (count) => `function f(x) { switch (x) {\n${repeat(count, (i) => `case ${i}: return ${i};`, '\n')} } }
      let sum = 0;
      for (let i = 0; i < ${count}; i++) sum += f(i);
      print(sum);`,
    output: sumBelow,
  },
  'terms in a sum': {
    count: 5000,
    source: (count) => `function f(x) { return ${repeat(count, () => 'x', ' + ')}; }\nprint(f(1));`,
    output: (count) => count,
  },
  'elements in a literal': {
    count: 500000,
    source: (count) => `print([${repeat(count, String, ',')}].reduce((sum, element) => sum + element));`,
    output: sumBelow,
  },
  'properties of an object': {
    count: 1000000,
    source: (count) => `const object = {};
      for (let i = 0; i < ${count}; i++) object['key' + i] = i;
      let sum = 0;
      for (const key in object) sum += object[key];
      print(sum);`,
    output: sumBelow,
  },
  'arguments in a call': {
    count: 65000,
    source: (count) => `function f() { return arguments[arguments.length - 1] + arguments.length; }
      print(f(${repeat(count, String, ',')}) + f(...Array(${count}).fill(1)));`,
    output: (count) => 3 * count,
  },
  'calls of Function': {
    count: 30000,
    source: (count) => `let sum = 0;
      for (let i = 0; i < ${count}; i++) sum = Function('x', 'return x + ' + i)(sum);
      print(sum);`,
    output: sumBelow,
  },
};
