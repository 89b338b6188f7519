// Each comparison has one answer for any int32, so the sum's check of overflow is all that is left of it.
var MAX = 2147483647, MIN = -2147483648;
var CASES = {
  exceeds: (a, b) => a + b > 2147483647,
  exceedsAndWraps(a, b) { var sum = a + b; return (sum > MAX ? 1 : 0) + (sum & 6); },
  fallsShort(a, b) { var sum = -a - b; return (sum < MIN ? 1 : 0) + (sum & 6); },
  fits(a, b) { var sum = a + b; return sum === (sum | 0); },
  fitsAndWraps(a, b) { var sum = a + b; return (sum === (sum | 0) ? 1 : 0) + (sum & 6); },
  saturates(a, b) { var sum = a + b; return Math.min(sum, MAX) | 0; },
  beyond(a, b) { var sum = a + b; return (sum > 2.5e9 ? 1 : 0) + (sum & 6); },
  product(a, b) { var product = a * b; return Number.isSafeInteger(product); },
  inLoop(a, b) { for (var sum = a + b, k = 0, n = 0; k < b % 4; k++) n += sum === (sum | 0) ? 1 : 8; return n + (sum & 6); },
};
var INPUTS = new Int32Array(300).fill(7);
INPUTS[299] = MAX;
for (var name in CASES) {
  // Each gets a loop of its own, in which it is inlined.
  var last = new Function('f', 'inputs', `for (var i = 0, r; i < 300; i++) r = f(inputs[i], inputs[i]); return r; // ${name}`);
  print(name, last(CASES[name], INPUTS));
}
