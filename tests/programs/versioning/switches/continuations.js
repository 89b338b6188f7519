// A callee's result changes its type while its hot caller waits for it.
function halve(n) { return n < 8000 ? n >> 1 : n < 8010 ? n / 3 : n < 8012 ? undefined : 'x'; }
function relay(n) { return halve(n); }
function run(count) {
  var total = 0, missing = 0;
  for (var i = 0; i < count; i++) { var half = relay(i); if (half === undefined) missing++; else total += half; }
  return total + ' ' + missing;
}
print(run(8000));
print(run(8010));
print(run(8012));
print(run(8014));
print(run(100));
