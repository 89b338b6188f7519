// A call before a loop leaves its values on the stack. The loop settles in registers, and then takes a path that calls.
function touch(list) { return list.join('').length; }
function run(count, rare) {
  var a = count & 1, b = count & 2, c = count & 4;
  touch([a, b, c]);
  for (var i = 0; i < count; i++) {
    a = (a + b + i) | 0; b = (b ^ c) + 1 & 255; c = (c + a) & 1023;
    if (i === rare) c += touch([a, b]) / 2;
  }
  return [a, b, c].join();
}
for (var i = 0; i < 4; i++) print(run(9000 + i, -1));
print(run(9000, 8500), run(9000, 0), run(9000, 8999));
