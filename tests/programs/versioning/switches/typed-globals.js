// A global changes its type under a hot loop: by name, through the global object, and by becoming an accessor.
var step = 0;
step = 1;
function run(change) {
  var total = 0;
  for (var i = 0; i < 9000; i++) { total += step; if (i === 8996) change(); }
  return total;
}
print(run(function () { step = 2; }));
print(run(function () { step = 0.5; }));
print(run(function () { globalThis['st' + 'ep'] = null; }));
print(run(function () { step = 's'; }));
globalThis.limit = 1;
limit = 2;
function readLimit() { var last; for (var i = 0; i < 9000; i++) last = limit + 1; return last; }
print(readLimit());
Object.defineProperty(globalThis, 'limit', { get: function () { return 'got'; } });
print(readLimit());
delete globalThis.limit;
try { readLimit(); } catch (error) { print(error.name); }
