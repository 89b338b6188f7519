// Tiny functions in a caller that never gets hot. Then one is replaced, one reaches a getter, and one throws.
function isEmpty(box) { return box.item === null; }
function sizeOf(box) { return box.item.size; }
function measure(box) { return isEmpty(box) ? 0 : sizeOf(box) + box.item.size; }
var box = { item: { size: 2 } }, total = 0;
for (var turn = 0; turn < 400; turn++) {
  if (turn === 100) box.item = { get size() { box.item = turn < 150 ? this : { size: 0.5 }; return 3; } };
  if (turn === 200) box.item = null;
  if (turn === 300) isEmpty = function () { return false; };
  try {
    total += measure(box);
  } catch (error) {
    total += error.stack.indexOf('sizeOf') < error.stack.indexOf('measure') ? 1000 : -1;
  }
}
print(total);
