const show = (x) => (Object.is(x, -0) ? '-0' : String(x));
const sums = [[], [-0], [0, -0], [0.1, 0.2, 0.3], [1e308, 1e308, -1e308], [1e20, 1, -1e20], [5e-324, 5e-324]];
sums.push([2 ** 53, 1], [2 ** 53, 1, 5e-324], [-(2 ** 53), -1, -5e-324], [Infinity, -Infinity], [1e308, 1e308]);
for (const terms of sums) print(show(Math.sumPrecise(terms)));
