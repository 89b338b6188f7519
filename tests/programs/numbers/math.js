const show = (x) => (Object.is(x, -0) ? '-0' : String(x));
const edges = [0, -0, 1, -1, 0.5, -0.5, 1.5, -1.5, 2.5, 0.49999999999999994, -0.2, 2 ** 31, -(2 ** 31) | 0];
edges.push(2 ** 31 - 0.5, 2 ** 52 + 1, 1e300, NaN, Infinity, -Infinity, '3.7', null, undefined, true);
for (const name of ['floor', 'ceil', 'round', 'trunc', 'abs', 'sign', 'sqrt', 'fround', 'clz32']) {
  print(name, edges.map((x) => show(Math[name](x))).join(' '));
}
for (const a of [0, -0, 1, 1.5, NaN, -3]) {
  print([0, -0, 2, NaN, '1'].map((b) => `${show(Math.max(a, b))}/${show(Math.min(a, b))}`).join(' '));
}
print(Math.max(), Math.min(), Math.max('7'), Math.max(1, 3, 2), Math.min(4, 3, 2, 1.5, 9), Math.max(...edges.slice(0, 9)));
print(Math.imul(0xffffffff, 5), Math.imul(2 ** 30, 7), Math.pow(2, -1074), Math.pow(-1, Infinity), Math.pow('3', 2));
print(Math.hypot(), Math.hypot(3, 4), Math.hypot(NaN, -Infinity), Math.hypot(1e200, 1e200), Math.hypot(0.1, 0.2, 0.3));
for (const name of 'sin cos tan asin acos atan sinh cosh tanh asinh atanh exp expm1 log log2 log10 log1p cbrt'.split(' ')) {
  print(name, Math[name](0.3).toPrecision(12));
}

const order = [];
const noting = (value) => ({ valueOf: () => (order.push(value), value) });
Math.max(noting(NaN), noting(2), noting(3), noting(4));
Math.min(noting(5), noting(6));
print(order.join());

let total = 0;
for (let i = -2000; i < 2000; i++) {
  const x = i / 8;
  total += Math.floor(x) + Math.round(x) + Math.abs(i) + Math.min(i, 7) + Math.max(x, i) + Math.sign(1 / Math.ceil(x));
}
print(total);
