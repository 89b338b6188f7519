// Bound functions and spread calls have a direct path for each small count of arguments.
function list() {
  'use strict';
  return new.target ? { made: [...arguments].join(), target: new.target.name } : `${this}:${[...arguments]}/${arguments.length}`;
}
const { method } = { method(a, b) { return list.apply(this, arguments); } };
const lists = [[], [1], [1, 'b'], [1, 'b', 2.5], [1, undefined, 3, 4], [, 2]];
for (let round = 0; round < 60; round++) {
  for (const target of [list, method, list.bind('inner', 0)]) {
    for (const early of lists) {
      const bound = target.bind('self', ...early);
      const results = lists.map((late) => bound(...late));
      if (target !== method) results.push(JSON.stringify(new bound(...early)), {} instanceof bound);
      if (round === 59) print(bound.name, bound.length, Reflect.ownKeys(bound).join(), results.join(' '));
    }
  }
}
const renamed = Object.defineProperties(() => 1, { name: { value: 7 }, length: { value: Infinity } });
print(renamed.bind().name, renamed.bind(0, 1).length, Object.getPrototypeOf(Object.setPrototypeOf(method, Map).bind()).name);
