// Short strings are cut and joined a word at a time, and ordered by their first units.
for (const text of ['abcdefghijklmnopqrstuvwxyzé', 'abcdefghijλmnopqrstuvwxyz']) {
  const seen = new Set();
  for (let left = 0; left <= 17; left++) {
    for (let right = 0; right <= 10; right++) {
      const joined = text.slice(3, 3 + left) + text.slice(text.length - right);
      if (joined !== [...text].filter((_, i) => i >= 3 && i < 3 + left).concat([...text].slice(text.length - right)).join('')) print(joined);
      seen.add(joined);
    }
  }
  print(seen.size, [...seen].join('|').length);
}
const words = ['', 'a', 'ab', 'b', 'é', 'λ', 'a'.repeat(20) + 'b', '10', '9'];
for (const a of words) print(words.map((b) => `${+(a < b)}${+(a <= b)}${+(a > b)}${+(a >= b)}`).join());
print([0, 9, 1023, 1024, -1].map((n) => `${n}` + n).join());
