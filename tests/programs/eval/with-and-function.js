function inside(object) {
  var name = 'variable';
  var keys = 'unscopable';
  with (object) {
    name += '!';
    var read = () => [name, keys, typeof self === 'function' && self() === object];
  }
  return [name, read()];
}
print(inside([]));
print(
  inside({
    name: 'property',
    self() {
      return this;
    },
  }),
);

const add = new Function('a', 'b = 2', 'return a + b // comment');
print(add(1), add.name, add.length, JSON.stringify(String(add)), Function('return typeof anonymous')());
for (const texts of [['/*', '*/){'], ['}); (function () {'], ['a, a', '"use strict"']]) {
  try {
    Function(...texts);
  } catch (error) {
    print(error.name);
  }
}
class Callable extends Function {}
print(new Callable('return 1') instanceof Callable);
