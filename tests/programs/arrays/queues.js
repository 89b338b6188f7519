// `shift` trims a long array in place. What is left must survive collections, growth and changes of type.
for (const make of [(i) => i, (i) => i + 0.5, (i) => ({ i }), (i) => `item ${i}`]) {
  const queue = Array.from({ length: 300 }, (_, i) => make(i));
  const taken = [];
  for (let i = 0; i < 900; i++) {
    taken.push(queue.shift());
    if (i % 3 !== 0) queue.push(make(i));
  }
  print(queue.length, JSON.stringify(taken.slice(295, 305)), JSON.stringify(taken.at(-1)));
}

const numbers = Array.from({ length: 40 }, (_, i) => i);
delete numbers[2];
print(numbers.shift(), numbers.shift(), numbers.shift(), numbers[36], numbers[37]);
numbers[1] = 0.5;
numbers.unshift('first');
numbers.shift();
numbers.length = 20;
print(numbers.join(), numbers.slice(15), [...numbers].length, Math.max(...numbers));
for (const number of numbers) if (number > 8) print(numbers.shift());
Object.freeze(numbers);
print(Object.keys(numbers).join());
