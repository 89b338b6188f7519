// BigInts that hot code never allocated escape after all, outgrow 64 bits, and meet operands that must throw.
var kept = [], keys = new Map([[77n, 'found']]), words = new BigInt64Array(2);
function mix(a, b, i) {
  const product = a * b + 1n, low = product & 0xffffffffffffffffn;
  if (i === 29000) kept.push(product, low, typeof low, `${product}`, keys.get((low & 0n) + 77n), Object.is(low - low, 0n));
  if (i === 29001) kept.push((() => product)(), { low }.low, [product, low].includes(low), !low, low == i, low > 0.5);
  words[i & 1] = product;
  try {
    if (i === 29002) throw product;
    return (low >> 7n) ^ (product / b) ^ words[i & 1] ^ BigInt(Number(BigInt.asIntN(12, low)));
  } catch (thrown) {
    kept.push(typeof thrown === 'bigint' ? thrown : thrown.name, product);
    return low;
  }
}
var state = 1n;
for (let i = 0; i < 30000; i++) state = BigInt.asIntN(64, mix(state, 0x9e3779b97f4a7c15n, i));
print(state);
for (const [a, b] of [[1n << 64n, 3n], [-3n, 1n << 200n], [5n, 0n], [5n, 1], ['5', 1n], [Object(5n), -2n], [null, 1n]]) {
  try { print(mix(a, b, 0)); } catch (error) { print(error.name); }
}
print(kept.join(' '));
