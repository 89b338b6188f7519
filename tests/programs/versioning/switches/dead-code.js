// Arithmetic whose result is unused still converts an object, and still throws.
function waste(x) { var unused = x * 3 + 1; unused = unused << 2; return 1; }
function run(x, count) { var total = 0; for (var i = 0; i < count; i++) total += waste(i < 8000 ? i : x); return total; }
print(run(1, 8000), run(0.5, 8010));
var conversions = 0;
print(run({ valueOf() { return ++conversions; } }, 8005), conversions);
for (const operand of [1n, Symbol()]) {
  try { run(operand, 8001); } catch (error) { print(error.name); }
}
function square(x) { return x * x; }
function usedLate(count) { var last = 0; for (var i = 0; i < count; i++) { var value = square(i); if (i === 8999) last = value; } return last; }
print(usedLate(9000));
