const table = {};
for (let i = 0; i < 20000; i++) table['key' + i] = i;
for (let i = 0; i < 20000; i += 2) delete table['key' + i];
print(Object.keys(table).length, table.key19999, 'key0' in table);

const backwards = [];
for (let i = 4999; i >= 0; i--) backwards[i] = i;
print(
  backwards.length,
  backwards.reduce((sum, x) => sum + x),
);

const scattered = {};
for (let i = 0; i < 1000; i++) scattered[(i * 7919) % 100003] = i;
print(Object.keys(scattered).every((key, i, keys) => i === 0 || +keys[i - 1] < +key));

const sparse = [0];
sparse[3000000000] = 'far';
Object.defineProperty(sparse, 70000, { value: 'stuck' });
print(sparse.length);
sparse.length = 0;
print(sparse.length, Object.getOwnPropertyNames(sparse).join());
