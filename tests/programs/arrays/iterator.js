const array = ['a', 'b'];
const values = array.values();
print(values.next().value, values.next().value);
array.push('c');
print(values.next().value, values.next().done);
array.push('d');
print(values.next().done, [...array.keys()], JSON.stringify([...array.entries()]), String(values));
print([...Array.prototype.values.call({ length: 2, 0: 'x' })], array[Symbol.iterator] === array.values);
