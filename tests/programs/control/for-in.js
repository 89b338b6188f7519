function keysOf(object, visit = () => {}) {
  const keys = [];
  for (const key in object) {
    keys.push(key);
    visit(object, key);
  }
  return keys.join();
}

for (let round = 0; round < 3; round++) {
  print(keysOf({ b: 1, a: 2 }), keysOf({ b: 1, 2: 0, 1: 0 }), keysOf([7, , 9]), keysOf('ab'), keysOf(null), keysOf(5));
  print(keysOf({ a: 1, b: 2, c: 3 }, (object) => delete object.b));
  print(keysOf({ a: 1, b: 2 }, (object, key) => (object[key + key] = 0)));
  const parent = { shadowed: 1, hidden: 2, inherited: 3 };
  print(keysOf(Object.create(parent, { hidden: { value: 0 }, shadowed: { value: 0, enumerable: true } })));
}
Object.prototype.everywhere = true;
print(keysOf({ b: 1, a: 2 }));
delete Object.prototype.everywhere;
