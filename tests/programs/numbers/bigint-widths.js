const values = [0n, -1n, 0x80n, -(2n ** 32n), 2n ** 53n, -(2n ** 53n), 3n ** 90n, -(7n ** 40n)];
for (const bits of [0, 1, 8, 31, 32, 33, 63, 64, 65]) {
  console.log(bits, values.map((value) => `${BigInt.asIntN(bits, value)} ${BigInt.asUintN(bits, value)}`).join());
}
for (const number of [0, -0.5, 2 ** 53 - 1, 2 ** 53, -(2 ** 53), Infinity]) {
  console.log(values.map((value) => Number(value > number) - Number(value < number)).join());
}
