// Messages that quote the expression at fault, or trace a circle.
const object = { count: 1 };
const key = 'name';
const nothing = () => {};
let missing;

function circleOf(length) {
  class Start {}
  const start = new Start();
  let last = start;
  for (let i = 1; i < length; i++) last = last[Array.isArray(last) ? 0 : `step${i}`] = i % 2 ? [] : {};
  last[Array.isArray(last) ? 0 : 'back'] = start;
  return { outside: start };
}

// prettier-ignore
const cases = [
  () => { const { name } = missing; },
  () => { const { name: alias } = object.owner; },
  () => { const { name } = nothing(); },
  () => { const { name = 1 } = missing; },
  () => { const { owner: { name } } = object; },
  () => { const { [key]: name } = missing; },
  () => (({ name }) => name)(),
  () => (({ name }) => name)(null),
  () => { const [first] = object; },
  () => { const [first] = nothing(); },
  () => { const [first] = object.count; },
  () => { for (const item of object.items); },
  () => [1, ...object.items],
  () => nothing(...missing),
  () => new Set(true),
  () => new object.Maker(),
  () => (0, object.run)(),
  () => (object.run || missing)(),
  () => object[key + 1](),
  () => [1].last(),
  ...[1, 2, 3, 4, 5, 6].map((length) => () => JSON.stringify(circleOf(length))),
  ...['a b', '[1 2]', 'x = ;', 'var if', '"open', '`open', 'return', '1 = 2', 'f(', 'try {}'].map((text) => () => (0, eval)(text)),
];
for (const run of cases) {
  try {
    run();
  } catch (error) {
    print(String(error));
  }
}
