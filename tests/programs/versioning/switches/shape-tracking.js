// No object has ever left this shape, until a callee makes one do so between two reads.
function Box(size) { this.size = size; }
var box = new Box(1), victim = null;
function meddle(depth) {
  if (depth > 0) return meddle(depth - 1);
  if (victim !== null) Object.defineProperty(victim, 'size', { get: function () { return 100; } });
}
function measure(object) { var before = object.size; meddle(8); return before + object.size; }
function run(object) { var last; for (var i = 0; i < 8000; i++) last = measure(object); return last; }
print(run(box), run(new Box(2)));
victim = box;
print(measure(box));
victim = null;
print(run(box), run(new Box(3)));
