// Searches go sixteen places at a time, and change method after many near misses.
for (let length = 0; length < 70; length++) {
  const text = 'ab'.repeat(length).slice(length) + 'aXb';
  print(['aXb', 'Xb', 'b', 'aXbb', 'baaXb', 'ba\u0158b', text].map((pattern) => text.indexOf(pattern, length & 3)).join());
}
const nearMisses = 'a'.repeat(5000);
const pattern = 'a'.repeat(20) + 'b' + 'a'.repeat(60);
print(nearMisses.indexOf(pattern), (nearMisses + pattern).indexOf(pattern), (nearMisses + pattern + '\u0100').indexOf(pattern));
print(('\xff'.repeat(40) + '\xfe\xff').indexOf('\xff\xfe\xff'), nearMisses.slice(0, 100).indexOf(nearMisses.slice(0, 101)));
