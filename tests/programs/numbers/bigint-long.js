// What the library does itself for BigInts beyond 64 bits: bitwise operators, shifts, powers, truncation and text.
const DIGITS = ['00000000', '00000000', '00000001', '7fffffff', '80000000', 'ffffffff', 'ffffffff', '9e3779b9'];
let seed = globalThis.SEED ?? 1;
const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
function operand() {
  const hex = Array.from({ length: below(4) === 0 ? below(17) : below(6) }, () => DIGITS[below(8)]).join('');
  return below(2) === 0 ? -BigInt(`0x0${hex}`) : BigInt(`0x0${hex}`);
}
for (let round = 0; round < 20; round++) {
  let hash = 0;
  for (let i = 0; i < 100; i++) {
    const a = operand(), b = operand(), bits = below(4) === 0 ? 32 * below(9) : below(300);
    const results = [a & b, a | b, a ^ b, a >> BigInt(bits), a ** BigInt(below(20)), BigInt.asIntN(bits, a), BigInt.asUintN(bits, a)];
    const magnitude = a < 0n ? -a : a;
    results.push(BigInt(String(a)), BigInt(`0O${magnitude.toString(8)}`), BigInt(`0b${magnitude.toString(2)}`), BigInt(Number(a)));
    const texts = results.map((result) => result.toString(2 + below(35)) + (result === -(0n - result)));
    for (const unit of texts.join()) hash = (hash * 31 + unit.charCodeAt(0)) | 0;
  }
  print(hash);
}
const TEXTS = ['', '-', '-0', '+1', ' 12 ', '007', '0x', '0X1F', '0xg', '-0x1', '0b2', '0o8', '1a', '1_0', '1n', '1.0', '0x@', '0x`', '0x:', '/', '\u0661', '0\u0178f'];
for (const text of [...TEXTS, '9'.repeat(120), '9'.repeat(121), `0x${'f'.repeat(118)}`]) {
  try { print(BigInt(text)); } catch (error) { print(error.name); }
}
print(0n ** 0n, 0n ** 5n, (-1n) ** 4097n, Number(2n ** 53n + 1n), Number(2n ** 64n - 1025n), Number(-(2n ** 63n) - 1025n));
