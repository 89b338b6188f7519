// A captured variable changes its type in one closure, while its siblings keep theirs.
function account(balance) {
  return { add(amount) { balance += amount; }, read() { return balance + 1; } };
}
function run(target, late) {
  var last;
  for (var i = 0; i < 9000; i++) { target.add(i === 8997 ? late : 1); last = target.read(); }
  return last;
}
var steady = account(0);
print(run(steady, 1), run(account(5), 1));
print(run(account(0), 0.5), run(steady, 1));
print(run(account(0), 's'), run(steady, 1));
print(run(account(null), undefined), run(steady, 2147483647));
