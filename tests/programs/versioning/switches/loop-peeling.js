// What the first iteration showed stops holding in a later one, and loops end inside the copy.
function sum(rows, at, count, turn) {
  var total = 0;
  for (var k = 0; k < count; k++) {
    total += rows[at][k & 3];
    if (k === turn) rows[at] = [0.5, 'a', , 4];
  }
  return total;
}
function again(count) { for (var i = 0, total = 0; i < count; i++) total += sum([[1, 2, 3, 4]], 0, 20 + (i & 1), 99); return total; }
print(again(4000));
for (var count = 0; count < 3; count++) print(sum([[1, 2, 3, 4]], 0, count, 99));
print(sum([[1, 2, 3, 4]], 0, 9, 0), sum([[1, 2, 3, 4]], 0, 9, 5));
