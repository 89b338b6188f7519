const log = [];
function counter(limit, onReturn = () => ({})) {
  let count = 0;
  const iterator = {
    next: () => (log.push('next'), { done: count === limit, value: count++ }),
    return: () => (log.push('return'), onReturn()),
  };
  return { [Symbol.iterator]: () => iterator };
}
function report(action) {
  try {
    log.push(String(action()));
  } catch (error) {
    log.push(error.name ?? error);
  }
  print(log.splice(0));
}
const fail = () => {
  throw 'from return';
};

report(() => {
  for (const _ of counter(2));
});
report(() => {
  for (const _ of counter(2)) break;
});
report(() => {
  outer: for (const a of counter(2)) for (const b of counter(2)) continue outer;
});
report(() => {
  for (const value of counter(2, fail)) return value;
});
report(() => {
  for (const _ of counter(2, fail)) throw 'from body';
});
report(() => {
  for (const _ of counter(2, () => 0)) break;
});
report(() => (([a, , b = 'default']) => [a, b])(counter(2)));
report(() => (([a]) => a)(counter(2)));
report(() => (([a, ...rest]) => rest)(counter(3)));
report(() => (([[nested]]) => nested)(counter(2)));

// Arrays are read by index only for as long as nothing can tell.
function firstTwo(array) {
  let [a, b] = array;
  [a, b] = [b, a];
  for (const value of array) if (value > 1) return [a, b, value];
}
const growing = [1];
for (const value of growing) if (value < 4) growing.push(value + 1);
report(() => firstTwo(growing));
const arrayIteratorPrototype = Object.getPrototypeOf([].values());
arrayIteratorPrototype.return = function () {
  log.push(`closed before ${this.next().value}`);
  return {};
};
report(() => firstTwo(growing));
delete arrayIteratorPrototype.return;
growing[Symbol.iterator] = () => [5, 6].values();
report(() => firstTwo(growing));
