const valid = [
  ' [ ] ',
  '{"a":1,"b":{"a":[true,false,null]},"a":2,"1":0,"__proto__":3,"\\u0061b":4}',
  '[0,-1,999999999,2147483648,1.5,1e3,-1E-2,1e400,12345678901234567890]',
  '"\\"\\\\\\/\\b\\f\\n\\r\\t\\u20ac é"',
];
for (const text of valid) print(JSON.stringify(JSON.parse(text)));
print(1 / JSON.parse('-0'));

const wide = {};
for (let i = 0; i < 1000; i++) wide['key' + i] = [i];
print(JSON.stringify(JSON.parse(JSON.stringify(wide))) === JSON.stringify(wide));

const visited = [];
const revived = JSON.parse('{"a":[1,2],"b":3}', (key, value) => (visited.push(key), value === 2 ? undefined : value));
print(visited, JSON.stringify(revived), 1 in revived.a);

const invalid = ['', '[1,]', '{,}', '{"a" 1}', '{"a":1,}', '{"a":1 2}', '[1 2]', '01', '-', '1.', '1e', '"a', '"\n"'];
invalid.push('"\\x"', '"\\u12g4"', 'tru', 'nul!', '1 1', undefined, '[1, 2, 3, 4, 5, 6, oops, 7, 8, 9, 10]');
for (const text of invalid) {
  try {
    print(JSON.parse(text));
  } catch (error) {
    print(error.name, error.message);
  }
}
