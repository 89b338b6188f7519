// A call with too many callees to guess meets cold functions, other counts of parameters, and what is no function.
var callees = [(a, b) => a + b, (a) => a, () => 1, (a, b, c) => c ?? b, function () { return arguments.length; }, Math.max, (...all) => all[1]];
function run(count, first, second) {
  var total = 0;
  for (var i = 0; i < count; i++) total += callees[i % callees.length](first ?? i, second);
  return total;
}
print(run(9000, undefined, 0.5), run(100, 2, 3), run(20, 'a', 'b').length);
callees.push(function late(a, b) { return this === callees ? a * b : NaN; }, run.bind(null, 0));
print(run(9000, undefined, 0.5));
callees.push({});
try { run(100, undefined, 0.5); } catch (error) { print(error.name); }
