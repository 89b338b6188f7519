// Random changes, with iterators that stay open across growing, shrinking and clearing.
let seed = 1;
const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const map = new Map();
const iterators = [map.keys(), map.values(), map.entries()];
let digest = 0;
for (let step = 0; step < 20000; step++) {
  const isGrowing = step % 4000 < 2000;
  const key = random(2) ? random(300) : `key${random(300)}`;
  if (random(10) < (isGrowing ? 8 : 1)) map.set(key, step);
  else map.delete(isGrowing ? key : map.keys().next().value);
  if (random(5000) === 0) map.clear();
  if (random(4) > 0) continue;
  const which = random(3);
  const { value, done } = iterators[which].next();
  if (done) iterators[which] = map[['keys', 'values', 'entries'][which]]();
  for (const character of `${value}${map.size}`) digest = (digest * 31 + character.charCodeAt(0)) | 0;
}
print(digest, map.size);

const set = new Set([1]);
set.forEach((value) => {
  if (value < 100) set.add(value + 1).delete(value);
});
const finished = set.values();
print([...finished], set.add(7).size, finished.next().done, [...set.entries()].join(' '));
