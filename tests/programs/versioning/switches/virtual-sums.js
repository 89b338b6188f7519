// Sums that hot code kept as terms are wanted as doubles after all: stored, passed, compared, thrown and carried round.
var words = new Uint32Array([0xffffffff, 0x80000000, 0, 1]), kept = [], keys = new Map([[0x100000000, 'found']]);
function step(a, b, i) {
  const word = words[i & 3], sum = a + b + word + 0x9e3779b9, difference = word - (a >>> 0) - (b - word);
  if (i > 29990) kept.push(sum, { difference }.difference, [word][0], sum === word, `${sum}`, keys.get(word + 1));
  if (i === 29980) kept.push(Object.is(word - word, 0), 1 / (-0 + word - word), sum + 0.5, (() => difference)());
  try {
    if (i === 29981) throw sum;
  } catch (thrown) {
    kept.push(thrown, difference);
  }
  return (sum | 0) ^ (difference >>> 3) ^ ((sum / 2 ** 32) | 0) ^ (sum + sum + difference);
}
var state = 1, total = 0;
for (let i = 0; i < 30000; i++) total += (state = step(state, Math.imul(i, 0x7fedcba9), i)) >>> 0;
print(state, total, step(0.5, 1, 0), step('1', 2, 1), step(2 ** 53, 1, 3), step(NaN, 1, 0));
print(kept.join(' '));
