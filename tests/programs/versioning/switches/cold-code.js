// Frames that began in cold code are still running, or suspended, when their function has been compiled twice more.
function tree(depth, start) { return depth === 0 ? start : tree(depth - 1, start + 0.5) + tree(depth - 1, start); }
print(tree(13, 0));
function* count(value) { for (;;) value += yield value; }
var early = count('cold'), hot = count(0);
early.next();
for (var i = 0; i < 8000; i++) hot.next(1);
print(early.next(1).value, hot.next(0.5).value);
function leaveLoop(limit) {
  var total = 0;
  try { for (var i = 0; ; i++) { total += i; if (i === limit) throw total; } } catch (thrown) { return thrown + total; }
}
print(leaveLoop(2), leaveLoop(70000), leaveLoop(2));
