// A store that is overwritten, but is seen first: through an alias, by an exit, and by a handler.
var state = 0;
function step(box, alias, list, i) {
  state = 1;
  state = 2;
  box.x = i;
  var seen = alias.x;
  box.x = 0;
  state = 3;
  seen += list[0].y;
  state = 4;
  return seen;
}
var box = { x: 1 }, items = [{ y: 1 }];
for (var i = 0, total = 0; i < 70000; i++) total += step(box, { x: 2 }, items, i & 7);
print(total, step(box, box, items, 9), state);
try {
  step(box, box, [], 9);
} catch (error) {
  print(error.name, state, box.x);
}
