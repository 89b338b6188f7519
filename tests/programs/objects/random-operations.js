// A fixed sequence of pseudo-random operations on objects of each kind, summarised by a hash of all that they show.
let seed = 1;
const pick = (choices) => choices[(seed = (seed * 48271) % 2147483647) % choices.length];
let hash = 0;
function note(value) {
  const text = typeof value === 'function' || typeof value === 'object' ? typeof value : String(value);
  for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0;
}

const keys = [0, 1, 2, 3, 9, 200, 5000, '4294967294', -1, 1.5, 'a', 'b', 'c', 'd', 'e', 'name', Symbol('s')];
const values = [0, 1, -0, 2.5, NaN, 'text', true, null, undefined, {}];
const flags = [true, true, false];
const makers = {
  object: () => ({ a: 1, b: 2 }),
  bare: () => Object.create(null),
  integers: () => [1, 2, 3],
  doubles: () => [0.5, , 1.5],
  arrow: () => () => {},
  string: () => new String('ab'),
  heir: () => Object.create(Object.freeze({ a: 0, 1: 0 })),
  proxy: () => new Proxy({}, {}),
};
const assign = (object) => Reflect.set(object, pick(keys), pick(values));
const operations = [
  assign,
  assign,
  (object) => (object[pick(keys)] = pick(values)),
  (object) => (object.a = object.c = pick(values)),
  (object) => object[pick(keys)],
  (object) => object.a,
  (object) => pick(keys) in object,
  (object) => delete object[pick(keys)],
  (object) => Reflect.set(object, 'length', pick([0, 2, 300, 6000])),
  (object) => Reflect.defineProperty(object, pick(keys), { get: () => 7, configurable: pick(flags) }),
  (object) =>
    Reflect.defineProperty(object, pick(keys), {
      value: pick(values),
      writable: pick(flags),
      enumerable: pick(flags),
      configurable: pick(flags),
    }),
  (object) => Object.create(object)[pick(keys)],
  (object) => Reflect.setPrototypeOf(object, pick([null, { c: 1, 3: 1 }, Array.prototype])),
  (object) => pick([...flags, ...flags, ...flags, 'rare']) === 'rare' && Reflect.preventExtensions(object),
  (object) => Object.keys(object).join(),
];

for (const [name, make] of Object.entries(makers)) {
  for (let round = 0; round < 40; round++) {
    const object = make();
    for (let step = 0; step < 15; step++) note(pick(operations)(object));
    for (const key of Reflect.ownKeys(object)) {
      note(key);
      Object.values(Object.getOwnPropertyDescriptor(object, key)).forEach(note);
    }
  }
  print(name, hash);
}
