// A double is on its way from one object to the next when the code is left, and the hot code then does sums with it.
function pass(cells) {
  for (var i = 1; i < cells.length; i++) cells[i].x = cells[i - 1].x;
}
var cells = Array.from({ length: 100 }, (_, k) => ({ x: k + 0.5 })), seen = [];
for (var turn = 0; turn < 600; turn++) {
  cells[0].x = [turn + 0.25, -0, NaN][turn % 3];
  if (turn === 590) cells[50] = { set x(value) { seen.push(1 / value); }, get x() { return 2.5; } };
  pass(cells);
}
print(seen.join(), cells[49].x, cells[99].x);
