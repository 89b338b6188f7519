// An entry point for a literal's type still meets any value on the other side.
const values = [1, 2.5, '1', 'a', null, undefined, true, 1n, { valueOf: () => 1 }, [7], Symbol.iterator];
const parts = [
  (a) => [a + 1, a + 'a', 'a' + a, a - 1, a | 1, a < 1],
  (a) => [a === 1, a === 'a', a == 1, a == '1', a === true, 1 === a],
  (a) => [a[0], a.length, a['0'], {}[a], [5, 6][a], `${a}` === 'a', (() => 1) === a],
];
for (const part of parts) {
  for (const value of values) {
    try {
      print(String(part(value)));
    } catch (error) {
      print(error.name);
    }
  }
}
