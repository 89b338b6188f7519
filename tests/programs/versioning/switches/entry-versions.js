// A callee that has seen only int32s gets more kinds of argument than it may have entry points, and too few or many.
function join(a, b) { return a + b; }
function hot() { var total = 0; for (var i = 0; i < 8000; i++) total = join(total, i & 1); return total; }
print(hot());
function others() {
  return [
    join(0.5, 1), join(1, 0.5), join(0.5, 0.25), join('a', 1), join(1, 'a'), join('a', 'b'), join(true, 1), join(null, 1),
    join(1n, 2n), join([], 1), join(1), join(), join(1, 2, 3), join(2147483647, 1),
  ].join(' ');
}
for (var i = 0; i < 20; i++) others();
print(others(), hot());
