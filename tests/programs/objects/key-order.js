// Indexes come first in ascending order, wherever they are kept, then strings and symbols in order of creation.
const mixed = { b: 1, [Symbol('s')]: 2, 5000: 3, a: 4, 2: 5, 4294967294: 6, 4294967295: 7, 3000: 8, '-1': 9, '01': 10 };
print(Reflect.ownKeys(mixed).map(String).join());
delete mixed.b;
mixed.b = 0;
Object.defineProperty(mixed, 1, { value: 0, enumerable: true });
print(Object.keys(mixed).join());
print(Object.getOwnPropertyNames(Object.assign(new String('ab'), { 7: 0, x: 0 })).join());
print(Object.getOwnPropertyNames(Object.assign([1, , 3], { x: 0 })).join());

const changing = { x: 1, y: 2 };
print(Object.keys(changing).push('mine'), Object.keys(changing).join());
Object.defineProperty(changing, 'x', { enumerable: false });
print(Object.keys(changing).join());
changing.z = 3;
print(Object.keys(changing).join());
delete changing.y;
print(Object.keys(changing).join());
