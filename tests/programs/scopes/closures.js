const readers = [];
for (let i = 0, first = () => i; i < 3; i++) readers.push(() => i, first);
for (const key in { a: 1, b: 2 }) readers.push(() => key);
for (let item of [10, 20]) readers.push(() => item++);
for (var shared = 0; shared < 2; shared++) readers.push(() => shared);
print(readers.map((read) => read()));

function beforeInitialiser(flag) {
  const read = () => value;
  const seen = [read()];
  if (flag) {
    var value = 'set';
    seen.push(read());
  }
  seen.push(read());
  return seen.map(String);
}
print(beforeInitialiser(true), beforeInitialiser(false));

function inLoop() {
  const seen = [];
  for (let round = 0; round < 3; round++) {
    var latest = round;
    seen.push(() => latest);
  }
  return seen.map((read) => read());
}
print(inLoop());

function separateBody(a, read = () => a) {
  var a;
  const before = a;
  a = 'body';
  return [before, a, read()];
}
print(separateBody('parameter'));

const named = function self() {
  self = 0;
  return typeof self;
};
print(named());

function blockFunctions(flag) {
  const before = typeof hoisted;
  if (flag) {
    function hoisted() {}
  }
  let blocked = 1;
  {
    function blocked2() {}
    {
      function blocked() {}
    }
  }
  return [before, typeof hoisted, typeof blocked, typeof blocked2];
}
print(blockFunctions(true), blockFunctions(false));

// Minified code: the use starts exactly where the block with the initialiser ends.
function adjacent(flag){const read=()=>value;if(flag){var value='set'}value??print('unset');return read()}
print(adjacent(true), adjacent(false));
