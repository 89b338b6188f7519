// The operators, on each pair of types.
const exerciseOperators = [
  (a, b) => [a + b, a - b, a * b, a / b, a % b, -a, +a, a++, --b, a ** b, (a + b) | 0, (a - b) | 0, (a / b) | 0],
  (a, b) => [a & b, a | b, a ^ b, ~a, a << b, a >> b, a >>> b, (a >>> b) | 0],
  (a, b) => [
    a < b,
    a <= b,
    a > b,
    a >= b,
    a == b,
    a === b,
    a === a,
    !a,
    typeof a,
    typeof a === 'object',
    typeof a === 'function',
    `${a}`,
    String(a),
    Number(a),
    a + ' and some longer text ' + b,
  ],
  // Cold code has an entry point for each sort of literal.
  (a) => [a + 1, a - 1, a * 2, a % 2, a & 1, a | 1, a << 1, a >> 1, a >>> 1, a + 'text', 'text' + a, 1 + a],
  (a) => [a < 1, a <= 1, a > 1, a >= 1, a == 1, a === 1, 1 === a, a == 'a', a === 'a', 'a' === a, a === true],
];

exerciseRun(exerciseOperators, [
  ...exercisePairs,
  [2, 0.5],
  [0.5, 2],
  [2147483647, 2147483647],
  [-1, 0],
  ['text', 1],
  [1, '2'],
  [null, undefined],
  [true, false],
]);
