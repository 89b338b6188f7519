// Values that only a path which has not yet run will use, and a load that is unused but throws.
function second(a, b) { return b; }
function step(item, i, wanted) {
  var zeros = Math.clz32(i), next = i + item.size, kept = second(item.size * 1.5, i);
  return i === wanted ? [zeros, next, kept].join() : kept;
}
function run(item, count, wanted) {
  for (var i = 0, last; i < count; i++) last = step(item, i, wanted);
  return last;
}
print(run({ size: 3 }, 70000, 69999), run({ size: 0x7fffffff }, 9, 8));
try {
  run(null, 1, 1);
} catch (error) {
  print(error.name);
}
