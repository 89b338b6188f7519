// Operands of odd and even lengths, made of the digits at which carries and guessed quotients go wrong.
const DIGITS = [0n, 1n, 0x7fffffffn, 0x80000000n, 0xfffffffen, 0xffffffffn, 0xffffffffn, 0x9e3779b9n];
let seed = 1;
const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
function operand() {
  let hex = '0';
  for (let count = below(20) === 0 ? below(200) : below(9); count > 0; count--) hex += DIGITS[below(8)].toString(16).padStart(8, '0');
  return below(3) === 0 ? -BigInt(`0x${hex}`) : BigInt(`0x${hex}`);
}
for (let round = 0; round < 30; round++) {
  let hash = 0;
  for (let i = 0; i < 100; i++) {
    const a = operand(), b = operand(), count = BigInt(below(200));
    const results = [a + b, a - b, a * b, a << count, a >> count, ...(b === 0n ? [] : [a / b, a % b, (a * b) / b, (a * b - 1n) % b])];
    for (const unit of results.map((result) => result.toString(16)).join()) hash = (hash * 31 + unit.charCodeAt(0)) | 0;
  }
  print(hash);
}
