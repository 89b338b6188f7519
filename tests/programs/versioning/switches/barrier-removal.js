// An object grows old between its making and the stores that have no barrier.
function churn(count) { var last; for (var i = 0; i < count; i++) last = [i, { i: i }]; return last; }
function make(n, count) {
  var made = { first: null, second: null };
  churn(count);
  made.first = { n: n };
  churn(count);
  made.second = [n];
  return made;
}
var kept = [];
for (var n = 0; n < 24; n++) kept.push(make(n, n < 20 ? 1 : 40000));
churn(40000);
print(kept.map(function (made) { return made.first.n + made.second[0]; }).join());
