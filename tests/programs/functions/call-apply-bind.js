function list() {
  'use strict';
  return this + ':' + Array.prototype.join.call(arguments);
}
print(list.call(), list.call(0), list.call(0, 1), list.call(0, 1, 2, 3, 4, 5), list.call(0, 1, 2, 3, 4, 5, 6, 7));
print(list.apply(0), list.apply(0, []), list.apply(0, [1, , 3]), list.apply(0, [1, 2, 3, 4, 5]));
print(list.apply(0, { length: 2, 0: 'a', 1: 'b' }));
(function () {
  arguments.length = 1;
  print(list.apply(0, arguments));
})(1, 2);

const bound = list.bind('t', 1).bind('ignored', 2);
print(bound(3), bound.name, bound.length, 'prototype' in bound, String(bound));
print(((a, b, c) => a + b + c).bind(null, 1)(2, 3));

class Pair {
  constructor(a, b) {
    this.text = `${a} ${b} ${new.target === Pair}`;
  }
}
const BoundPair = Pair.bind(null, 'a');
print(new BoundPair('b').text, new Pair() instanceof BoundPair, BoundPair.length);
