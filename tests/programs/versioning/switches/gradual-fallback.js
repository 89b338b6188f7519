// A hot loop gets more contexts than its limit, so that the later ones share versions that fit neither exactly.
var samples = [1, 0.5, 'a', true, null];
function mix(a, b, c, count) {
  var start = [a + 1, b + 1, c + 1], turns = 0;
  for (var i = 0; i < count; i++) { var first = a; a = b; b = c; c = first; turns += a === b ? 1 : 2; }
  return start + ':' + (a + b + c) + ':' + turns;
}
print(mix(samples[0], samples[0], samples[0], 8000));
for (const a of samples) for (const b of samples) print(samples.map((c) => mix(a, b, c, 4)).join(' '));
