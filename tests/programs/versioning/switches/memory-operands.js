// A load must not pass a store on its way to its use, nor an index be negative once its constant is taken out.
function swap(a, b, list, k) {
  var old = a.x;
  b.x = k;
  return (old ^ k) + list[k + 3] + list[k + 4];
}
var list = Int32Array.from({ length: 16 }, (_, k) => k * k), a = { x: 1 };
for (var i = 0, total = 0; i < 70000; i++) total += swap(a, i & 1 ? a : { x: 2 }, list, (i & 7) - 3);
print(total, swap(a, a, list, -4), swap(a, a, list, 12));
