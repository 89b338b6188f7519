// Arrays of a subclass take the fast paths until a prototype on the way to Array.prototype could supply an element.
function exercise(array) {
  let total = 0;
  for (let i = 0; i < 3000; i++) {
    array.length = 0;
    array.push(i, 2);
    array[3] = 4;
    total += (array[2] ?? 100) + array.pop() + (array.pop() ?? 1000) + array.shift() + array.unshift(1) + (array[7] ?? 0);
  }
  array[4] = 5;
  return `${total} ${array.join()} ${[...array]} ${array.reverse().slice(1)} ${Object.keys(array)}`;
}
const CHANGES = {
  none() {},
  before: (Base) => (Base.prototype[2] = 7),
  element: (Base) => (Base.prototype[2] = 7),
  setter: (Base) => Object.defineProperty(Base.prototype, 3, { get: () => 9, set() {} }),
  reparented: (Base) => Object.setPrototypeOf(Base.prototype, Object.assign([], { 7: 1 })),
  proxy: (Base) => Object.setPrototypeOf(Base.prototype, new Proxy(Array.prototype, { get: (t, k) => (k === '7' ? 3 : t[k]) })),
  own: (_, array) => Object.setPrototypeOf(array, Object.create(Array.prototype, { 2: { value: 8, writable: true } })),
};
// The first change to a watched prototype ends the fast paths, so those that leave them alone come first.
for (const name of ['none', 'before', 'own', globalThis.CHANGE ?? 'element', 'setter', 'reparented', 'proxy']) {
  class Base extends Array {}
  class Derived extends Base { a = 1; b = 2.5; c = 'c'; d = null; e = {}; }
  if (name === 'before') CHANGES[name](Base);
  const array = new Derived();
  print(name, exercise(array));
  CHANGES[name](Base, array);
  try { print(name, exercise(array)); } catch (error) { print(name, error.name); }
}

class Vector extends Array {
  constructor(x, y) { super(x, y); this.tag = x; }
}
let sum = 0, last;
for (let i = 0; i < 30000; i++) {
  const vector = new Vector(i < 29000 ? i : i + 0.5, 1), adopted = Object.setPrototypeOf([i, 1], Vector.prototype);
  adopted.push(0.5);
  sum += vector[0] + vector.tag + vector.length + adopted[2] + (adopted[5] ?? 1);
  if (i % 10000 === 9999) last = vector;
}
print(sum, JSON.stringify(last), Object.keys(last), Reflect.ownKeys(Vector.prototype), last instanceof Vector);
