// Inlined callees throw, recurse, read their arguments and are replaced, in the middle of their caller's loop.
function check(n) { if (n === 8500) throw new RangeError('at ' + n); return n & 7; }
function count() { return arguments.length; }
function depth(n) { return n <= 0 ? 0 : 1 + depth(n - 1); }
function step(n) { return check(n) + count(n, n) + depth(n === 8700 ? 50 : 1); }
function run() {
  var total = 0;
  for (var i = 0; i < 9000; i++) {
    try { total += step(i); } catch (error) { print(error.message, total); }
    if (i === 8800) count = function () { return 0.5; };
  }
  return total;
}
print(run(), run());
