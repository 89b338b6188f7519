const classes = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];
for (const Class of classes) {
  const view = new Class([1, -1, 2.5, 300, 2 ** 31, NaN, 0.1, '7']);
  print(Class.name, view, view.byteLength, view.toSorted(), view.toReversed(), view.slice(2, -2));
  print(
    new Float64Array(view),
    view.map((x) => x + 1),
    view.filter((x) => x > 1),
    view.indexOf(7),
    view.includes(NaN),
  );
  view.subarray(1, 4).fill(9);
  view.copyWithin(5, 0, 2);
  view.set([4, 5], 3);
  print(
    view,
    view.with(-1, 6),
    view.reduce((a, b) => a + b),
  );
}

print(Array.from(Float64Array.of(NaN, 0, 1, -0, -Infinity, 0, -0).sort(), (x) => 1 / x));
print(BigInt64Array.of(2n ** 63n, -5n, 3n).sort(), new BigUint64Array(BigInt64Array.of(-1n)));

// Source and target overlap, and differ in size.
const bytes = Uint8Array.of(1, 2, 3, 4, 0, 0, 0, 0);
new Uint16Array(bytes.buffer).set(bytes.subarray(0, 4));
print(bytes, bytes.buffer === bytes.buffer, new Uint8Array(bytes.buffer.slice(2, 5)));

for (const make of [
  () => new Int32Array(-1),
  () => new Int32Array(new ArrayBuffer(8), 1),
  () => new Int32Array(new ArrayBuffer(7)),
  () => new Int32Array(new ArrayBuffer(8), 4, 2),
  () => new Int32Array(2).set([1, 2], 1),
  () => new BigInt64Array(new Int32Array(1)),
]) {
  try {
    make();
  } catch (error) {
    print(error);
  }
}
