// A loaded value is overwritten through another name: a property, an element, a view of the same bytes and a variable.
var count = 0;
function update(one, other, xs, ys, words, bytes, i) {
  var before = one.x + xs[i & 3] + words[0] + count;
  other.x = i & 15;
  ys[i & 3] = i & 7;
  bytes[1] = i;
  count = (count + 1) & 255;
  return before * 3 + one.x + xs[i & 3] + words[0] + count;
}
function run(turns, isShared) {
  var one = { x: 1 }, xs = [1, 2, 3, 4], words = new Int32Array(1), total = 0;
  var other = isShared ? one : { x: 2 }, ys = isShared ? xs : [4, 3, 2, 1];
  var bytes = isShared ? new Uint8Array(words.buffer) : new Uint8Array(4);
  for (var i = 0; i < turns; i++) total = (total + update(one, other, xs, ys, words, bytes, i)) & 0xffffff;
  return total;
}
print(run(70000, false), run(500, true), run(30000, true));
