print([1, null, undefined, 'a', [2, [3]], 1.5].join('-'), Array(4).join('ab'), ['x', 'y'].join(''), [].join());

const cyclic = [1, 2];
cyclic.push([3, cyclic]);
print(cyclic.join(';'), String(cyclic));

// A join that throws must not leave its array marked as being joined.
const failing = [1, Symbol()];
try {
  failing.join();
} catch (error) {
  print(error);
}
failing[1] = 2;
print(failing.join());

try {
  Array(2 ** 30).join('abc');
} catch (error) {
  print(error);
}
