// Old objects, arrays, scopes and suspended frames come to hold young cells, which must outlive minor collections.
function churn() { var last; for (var i = 0; i < 30000; i++) last = [i, { i: i }]; return last.length; }
var holder = { item: null }, list = new Array(3000).fill(null), table = new Map();
var cell = (function () { var held = null; return { set(v) { held = v; }, get() { return held; } }; })();
function* keeper() { var held = null; for (;;) held = (yield held) ?? held; }
var frame = keeper();
frame.next();
for (var round = 0; round < 6; round++) {
  churn();
  holder.item = { round: round };
  holder['key' + round] = [round];
  list[round * 499] = { round: round };
  table.set('key' + round, { round: round });
  cell.set('text ' + round);
  frame.next({ round: round });
  churn();
  print(holder.item.round, holder['key' + round][0], list[round * 499].round, table.get('key' + round).round, cell.get(), frame.next().value.round);
}
