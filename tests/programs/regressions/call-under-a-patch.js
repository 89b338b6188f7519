// A broken bet writes a jump over a call. When the callee's code is replaced later, that call must be left alone.
let result = 1;
const first = () => result;
const second = () => {};
const third = (a) => a;

function bare() {
  first();
  second();
}

function passing(a) {
  third(first());
  return a;
}

function keeping(a) {
  const value = first();
  third(a);
  return value;
}

const callAll = (i) => [bare(), passing(i), keeping(i)];
for (let i = 0; i < 60; i++) callAll(i);
for (result of ['text', {}, null]) callAll(0);
// These call through the library, which inlines nothing.
Array.from({ length: 30000 }, second);
Array.from({ length: 30000 }, third);
console.log(callAll(1), callAll(2));
