// A frozen array keeps its elements where reads are fast, and every way of writing must still refuse.
'use strict';
const attempt = (action) => {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
};
const store = (array, index) => (array[index] = 9);
for (let i = 0; i < 300; i++) store([1, 2], i & 1);

for (const array of [[3, 1, 2], [0.5, , 1.5], Object.assign(['b', 'a'], { name: 1 }), Object.seal([2, 1])]) {
  Object.freeze(array);
  const actions = [
    () => store(array, 0),
    () => store(array, 1),
    () => store(Object.create(array), 0),
    () => delete array[0],
    () => (array.length = 0),
    () => (array.name = 2),
    () => Reflect.defineProperty(array, 0, { value: 7 }),
    () => Reflect.defineProperty(array, 0, { value: array[0] }),
    () => Reflect.set({}, 0, 7, array),
    () => Array.of.call(function () { return array; }, 1),
    ...['push', 'pop', 'shift', 'unshift', 'fill', 'reverse', 'sort'].map((name) => () => array[name](undefined)),
    () => array.copyWithin(0, 1),
    () => array.splice(0, 1),
  ];
  print(actions.map(attempt).join());
  print(JSON.stringify(Object.getOwnPropertyDescriptors(array)), Object.isFrozen(array), Object.isFrozen([...array]));
  const copy = [...array];
  copy[0] = 'changed';
  for (const element of array) copy.push(element);
  print(copy.join(), array.map(String).join(), Math.min(...array));
}
