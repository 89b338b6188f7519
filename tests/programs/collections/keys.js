const object = {};
const symbol = Symbol('s');
const makeKeys = (one) => {
  const keys = [one, one / 2, -0 * one, (one - 1) / 0, 2 ** 40 * one, 'a'.repeat(40) + one, `${one}`, BigInt(one) << 70n];
  return [...keys, BigInt(one), object, symbol, undefined, null, true, false, ''];
};
const map = new Map(makeKeys(1).map((key, index) => [key, index]));
print(map.size, makeKeys(Math.sqrt(1)).map((key) => map.get(key)));
print(map.get(0), map.get(-NaN), map.has({}), map.has(2n), 1 / [...map.keys()][2]);
print(new Set([...makeKeys(1), ...makeKeys(1)]).size, new Set('mississippi').size);

const weak = new WeakMap([[object, 1]]);
const held = Array.from({ length: 500 }, (_, index) => ({ index }));
for (const key of held) weak.set(key, key.index);
for (const key of held) if (key.index % 3 === 0) weak.delete(key);
print(held.reduce((sum, key) => sum + (weak.get(key) ?? 0), 0), weak.has(object), weak.has(1), weak.delete('x'));
print(new WeakSet([symbol]).has(symbol), new WeakRef(object).deref() === object);

const registry = new FinalizationRegistry(() => {});
registry.register(object, 'held', symbol);
print(registry.unregister(symbol), registry.unregister(symbol));

const failures = [() => weak.set(1), () => new WeakSet([Symbol.for('x')]), () => new Map([1]), () => Map()];
for (const fail of [...failures, () => Map.prototype.get.call(new Set())]) {
  try {
    fail();
  } catch (error) {
    print(error);
  }
}
