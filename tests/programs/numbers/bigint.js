const values = [0n, 1n, -1n, 7n, 2n ** 32n, -(2n ** 32n), 2n ** 53n - 1n, 2n ** 53n, 2n ** 63n, -(2n ** 63n)];
values.push(2n ** 64n - 1n, 0xdeadbeefcafef00dn, -(2n ** 64n), 10n ** 30n, -(10n ** 30n) - 7n);
for (const a of values) {
  print(-a, ~a, a.toString(16), Number(a), BigInt.asIntN(64, a), BigInt.asUintN(64, a), BigInt.asIntN(32, a));
  print([0n, 1n, 31n, 32n, 64n, 70n, -3n, 2000n].map((count) => `${(a << count) % 1000003n} ${a >> count}`).join(' '));
  for (const b of values) print(a + b, a - b, a * b, b && a / b, b && a % b, a & b, a | b, a ^ b, a < b, a === b);
}
print(1n < 1.5, 2n ** 53n + 1n > 2 ** 53, 1n == 1, 1n < NaN, 1n == '1', 10n ** 400n < Infinity);
print(BigInt(' 0x10 '), BigInt(1e21), BigInt(true), BigInt.asUintN(3, -1n), (1234n).toLocaleString('en-US'));
const failures = [() => 1n / 0n, () => 1n + 1, () => BigInt(0.5), () => BigInt('1n'), () => 1n >>> 0n, () => 1n << (2n ** 40n)];
for (const fail of failures) {
  try {
    fail();
  } catch (error) {
    print(error);
  }
}

let state = 1n;
let digest = 0n;
const randomBigInt = () => {
  state = (state * 6364136223846793005n + 1442695040888963407n) & (2n ** 64n - 1n);
  const value = (state ** (1n + (state >> 61n))) >> (state >> 20n) % 70n;
  return state & (1n << 40n) ? value : -value;
};
for (let round = 0; round < 1500; round++) {
  const [a, b] = [randomBigInt(), randomBigInt()];
  const short = b % 0xffffffffn || 1n;
  for (const result of [a + b, a - b, a * b, a / short, a % short, a << b % 200n, a >> b % 200n]) {
    digest = (digest * 31n + result) % (2n ** 127n - 1n);
  }
}
print(digest);
