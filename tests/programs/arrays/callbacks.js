const numbers = Array.from({ length: 20 }, (_, i) => i);
print(numbers.map((x) => (x < 10 ? x : x < 15 ? x / 2 : `#${x}`)));
print(
  numbers.filter((x) => x % 3 === 0),
  numbers.reduce((a, b) => a + b),
  numbers.reduceRight((a, b) => a + b, ''),
);
print(
  numbers.some((x) => x > 18),
  numbers.every((x) => x < 19),
  numbers.find((x) => x > 4),
  numbers.findLast((x) => x < 4),
);
print(
  numbers.findIndex((x) => x < 0),
  numbers.findLastIndex((x) => x % 7 === 0),
);
print([1, [2, [3, [4]]], , 5].flat(2).length, [1, 2].flatMap((x) => [x, [x]]).length);
print(
  [NaN].includes(NaN),
  [NaN].indexOf(NaN),
  [,].includes(),
  [,].indexOf(),
  [1, 2, 1].lastIndexOf(1, -2),
  [1, 2].at(-1),
);

// The callback changes the array under the loop.
const changing = [1, 2, 3, 4, 5, 6];
changing.forEach((value, index) => {
  print(index, value);
  if (index === 0) changing[2] = 0.5;
  if (index === 1) delete changing[3];
  if (index === 2) changing[4] = 'text';
  if (index === 4) changing.length = 2;
});

try {
  [, ,].reduce((a, b) => a + b);
} catch (error) {
  print(error);
}
