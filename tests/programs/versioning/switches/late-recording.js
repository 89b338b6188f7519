// A large function that does run for long: it is compiled again inside its loop, below frames of its unrecorded code.
function churn(count, depth) {
  var a = 1, b = 2, c = 3, d = 4;
  for (var i = 0; i < count; i++) {
    a = (a + b) | 0; d ^= a; d = (d << 16) | (d >>> 16);
    c = (c + d) | 0; b ^= c; b = (b << 12) | (b >>> 20);
    a = (a + b) | 0; d ^= a; d = (d << 8) | (d >>> 24);
    c = (c + d) | 0; b ^= c; b = (b << 7) | (b >>> 25);
    a = (a + c) | 0; d ^= b; d = (d << 3) | (d >>> 29);
    c = (c + a) | 0; b ^= d; b = (b << 5) | (b >>> 27);
    if (i === count - 5 && depth > 0) a = churn(count * 3, depth - 1) + 0.5;
  }
  return a ^ b ^ c ^ d;
}
print(churn(50000, 2), churn(10, 1));
