// A loop of four turns is left early, and overflows, in each of its copies.
function fold(list, stop) {
  var total = 0;
  for (var k = 0; k < 4; k++) {
    if (list[k] === stop) break;
    total += list[k] << k;
  }
  return total * 8 + k;
}
for (var i = 0, sum = 0; i < 30000; i++) sum += fold([i, 1, 2, 3], -1);
print(sum);
for (var at = 0; at < 4; at++) {
  var list = [1, 1, 1, 1];
  list[at] = 0x7fffffff >> at;
  print(fold(list, -1), fold(list, list[at]), fold(list.slice(0, at), -1));
}
