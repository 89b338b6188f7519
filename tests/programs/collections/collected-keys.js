// Weak tables keep working while the collector takes most of their keys away.
const table = new WeakMap();
const kept = [];
for (let index = 0; index < 30000; index++) {
  const key = { index };
  table.set(key, { key, padding: new Array(100).fill(index) });
  if (index % 1000 === 0) kept.push(key);
}
print(kept.every((key) => table.get(key).key === key && table.get(key).padding[99] === key.index));
