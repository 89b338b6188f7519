const row = '{ id: -7, "0": 1.5, zero: -0, big: 4294967296, text: "\\u20ac\\ud800", flags: [true, false, null], id: 8 }';
const make = Function(`return [${Array(40).fill(row)}]`);
const [first, second] = [make(), make()];
first[0].flags.push('changed');
print(JSON.stringify(first[0]), JSON.stringify(second[39]), second.length, 1 / second[0].zero);

const numbers = eval(`[${Array.from({ length: 5000 }, (_, i) => (i % 7 ? i : i + 0.5))}]`);
print(numbers.length, numbers.reduce((sum, number) => sum + number));
print(eval(`[${Array(100).fill('1')}, , numbers.length]`).slice(99));
