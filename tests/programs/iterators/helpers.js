function* naturals() {
  try {
    for (let n = 0; ; n++) yield n;
  } finally {
    print('closed');
  }
}
const squares = naturals()
  .drop(1)
  .filter((n) => n % 2)
  .map((n) => n * n)
  .flatMap((n) => [n, -n])
  .take(5);
print(squares.toArray());
print(naturals().find((n) => n > 3));
print([1, 2, 3].values().reduce((sum, n) => sum + n));
print([1, 2].values().some((n) => n > 2));
print([1, 2].values().every((n) => n > 0));
print([...Iterator.concat([1], new Set([2, 3]))]);

let count = 0;
Iterator.from({ next: () => ({ value: count, done: count++ === 2 }) }).forEach((value, index) => print(value, index));
try {
  [].values().take(-1);
} catch (error) {
  print(error.name);
}
