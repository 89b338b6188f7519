let seed = 1;
const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;

for (const length of [0, 1, 2, 8, 9, 17, 300]) {
  const records = Array.from({ length }, (_, order) => ({ key: random(10), order }));
  records.sort((a, b) => a.key - b.key);
  print(length, records.map(({ key, order }) => `${key}.${order}`).join(' '));
}

const mixed = [10, 9, undefined, , 'b', 1, 'a', null].sort();
print(mixed, 6 in mixed, 7 in mixed);
print(
  ['pear', 'fig', 'apple'].toSorted(),
  [3, 1, 2].sort((a, b) => a > b),
);

const untouched = [3, 2, 1];
try {
  untouched.sort(() => {
    throw new Error('from the comparator');
  });
} catch (error) {
  print(error.message, untouched);
}
