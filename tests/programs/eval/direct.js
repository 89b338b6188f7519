var where = 'global';
function sees(parameter) {
  let where = 'local';
  const read = () => where;
  eval('where += " changed"');
  return [read(), eval('parameter + arguments.length + this.tag'), (0, eval)('where'), eval?.('where')];
}
print(sees.call({ tag: '!' }, 'p', 2));

function declares() {
  const read = () => where;
  const seen = [read()];
  eval('var where = "injected"; function helper() { return where; } let hidden');
  seen.push(read(), helper(), typeof hidden, delete where, read());
  return seen;
}
print(declares());

function strictly() {
  'use strict';
  eval('var where = "own"');
  return where;
}
print(strictly());

class Holder extends Object {
  #value = 'private';
  constructor() {
    eval('super()');
    print(eval('this.#value + " " + new.target.name + " " + (super.toString === Object.prototype.toString)'));
  }
}
new Holder();

for (const text of ['var taken', 'this.#missing', 'super.x', 'return', '/(/', 'break']) {
  try {
    let taken;
    eval(text);
  } catch (error) {
    print(text, error.name);
  }
}

const completions = ['1; var a', '1; if (0);', '2; do { 3; break } while (0)', '4; try { 5 } finally { 6 }', '"text"', '7; {}'];
print(completions.map((text) => String(eval(text))));
