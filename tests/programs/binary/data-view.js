const view = new DataView(new ArrayBuffer(16), 3, 10);
const bytes = new Uint8Array(view.buffer, 3, 10);
const values = {
  Int8: -2,
  Uint8: 200,
  Int16: -300,
  Uint16: 0xabcd,
  Int32: -70000,
  Uint32: 0xfedcba98,
  Float32: 0.1,
  Float64: -Math.PI,
  BigInt64: -2n,
  BigUint64: 2n ** 63n + 5n,
};
for (const [type, value] of Object.entries(values)) {
  for (const littleEndian of [false, true]) {
    view[`set${type}`](1, value, littleEndian);
    print(type, bytes, view[`get${type}`](1, littleEndian), view[`get${type}`](1, !littleEndian));
  }
}
for (const offset of [7, -1, 2 ** 40]) {
  try {
    view.getInt32(offset);
  } catch (error) {
    print(error);
  }
}
