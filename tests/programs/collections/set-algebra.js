const odd = new Set([1, 3, 5, 7]);
const small = new Set([3, 2, 1]);
for (const method of ['union', 'intersection', 'difference', 'symmetricDifference']) {
  print([...odd[method](small)], [...small[method](odd)]);
}
print(small.isSubsetOf(odd), odd.isSupersetOf(new Map([[5, 0]])), odd.isDisjointFrom(new Set([2])));
print(JSON.stringify([...Map.groupBy([1, 2, 3, 4, 5], (x) => x % 2)]));
const lengths = new Map();
print(lengths.getOrInsert('a', 1), lengths.getOrInsert('a', 2), lengths.getOrInsertComputed('bcd', (key) => key.length));
