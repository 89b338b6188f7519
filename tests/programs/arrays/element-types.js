// Each method must keep the values right while the arrays it reads and writes have different element types.
const samples = () => [[], [1, 2, 3], [1.5, -0, NaN], ['a', 'b'], [true, false], [{}, []], [1, 'a', null], [1, , 3]];
const show = (array) =>
  `${array.length}:${Object.entries(array).map(([i, v]) => `${i}=${Object.is(v, -0) ? '-0' : v}`)}`;

for (let i = 0; i < samples().length; i++) {
  for (let j = 0; j < samples().length; j++) {
    const [left, right] = [samples()[i], samples()[j]];
    print(show(left.concat(right, 7)), show(left.slice(1)));
    print(show(left.splice(1, 1, ...right)), show(left));
    left.unshift(right[0]);
    left.push(right[1], right[2]);
    print(show(left.reverse()), left.shift(), left.pop(), show(left.fill(right[0], 1, 2).copyWithin(0, 2)));
  }
}

function filled(length, value) {
  return new Array(length).fill(value);
}
for (const value of [0, 1, 0.5, 2, 'x', 3, undefined]) print(show(filled(3, value)));
