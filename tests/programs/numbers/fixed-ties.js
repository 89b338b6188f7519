// `toFixed` rounds in doubles, except near a tie.
const numbers = [0, -0, 0.5, 1.5, 2.5, -2.5, 1.005, 1.45, 8.345, 0.999, -0.0001, 1e-7, 123456.789, 999999999999.4, 1e21, NaN, -Infinity];
for (let i = 1; i < 40; i++) numbers.push((i * 7919) / 1600, -(i ** 7) / 13);
for (const number of numbers) print([0, 1, 2, 3, 6, 9, 10].map((digits) => number.toFixed(digits)).join(' '));
