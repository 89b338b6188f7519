// A method and a global function are replaced, shadowed and made uncallable after their callers are hot.
function Counter() {}
Counter.prototype.next = function (n) { return n + 1; };
function scale(n) { return n * 2; }
var counter = new Counter();
function run(change) {
  var total = 0;
  for (var i = 0; i < 9000; i++) { total += scale(counter.next(i & 3)); if (i === 8000) change(); }
  return total;
}
print(run(function () {}));
print(run(function () { Counter.prototype.next = function (n) { return n - 0.5; }; }));
print(run(function () { scale = Math.abs; }));
print(run(function () { counter.next = function () { return -7; }; }));
try { run(function () { counter.next = 5; }); } catch (error) { print(error.name); }
