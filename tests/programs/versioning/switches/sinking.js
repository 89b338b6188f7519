// Doubles that the common path never makes are needed after all, halfway through a sum.
function digest(words, count) {
  for (var i = 0, h = 4e9, other = 3e9; i < count; i++) {
    other = (other ^ i ^ -0x40000000) >>> 0;
    h = (h * 5 + other + words[i & 7]) >>> 0;
  }
  return h + ' ' + other;
}
print(digest([1, 2, 3, 4, 5, 6, 7, 8], 70000), digest([1, 2, 3, 4, 5], 5), digest([1, 2, 3, 4, 5], 7), digest([1, 2, 3, '4'], 4));
