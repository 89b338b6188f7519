function sum() {
  let total = 0;
  for (let i = 0; i < arguments.length; i++) total += arguments[i];
  return total;
}
function forward() {
  return sum.apply(this, arguments);
}
function read(key) {
  return arguments[key];
}
function counted(a) {
  a = a || 'default';
  return a + arguments.length;
}
function mapped(a, b) {
  a = 'parameter';
  arguments[1] = 'element';
  return [arguments[0], b, arguments.length];
}
function unmapped(a) {
  'use strict';
  a = 'parameter';
  return arguments[0];
}
function throughArrow() {
  return (() => arguments[1])();
}
function asReceiver() {
  return arguments[0]();
}
function otherApply() {
  return { apply: (self, values) => Object.prototype.toString.call(values) + values.length }.apply(null, arguments);
}
function rest(first, ...others) {
  return others;
}

for (let round = 0; round < 3; round++) {
  print(sum(), sum(1, 2, 3.5), forward(4, 5), counted(), counted('x', 1));
  print(read(0), read(1), read(-1), read('length'), read('1', 'one'), read(1.5), read('callee') === read);
  print(mapped(1, 2), mapped(1), unmapped('kept'), throughArrow(1, 2), otherApply(1, 2, 3));
  print(rest().length, rest(1, 2, 'three', 4.5));
  print(
    asReceiver(function () {
      return this.length;
    }, 0),
  );
}
Object.prototype[1] = 'inherited';
print(read(1));
