print(Float16Array.of(1, 0.1, 65519, 65520, 2 ** -24, 2 ** -25, 2049, 2051, NaN));

const bits = Uint16Array.from({ length: 0x7c01 }, (_, i) => i);
const copy = Float16Array.from(new Float16Array(bits.buffer));
print(new Uint16Array(copy.buffer).every((value, i) => value === i));
