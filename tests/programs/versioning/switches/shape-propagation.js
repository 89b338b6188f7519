// Between two accesses, the object changes shape through another name, and in a conversion.
function read(object, alias, key) {
  var before = object.a + object.b;
  alias.c = 1;
  delete alias[key];
  return before + object.a + object.b + object.c;
}
var total = 0;
for (var i = 0; i < 8000; i++) total += read({ a: 1, b: 2, c: 3 }, { c: 0 }, 'c');
var shared = { a: 1, b: 2, c: 3 };
print(total, read(shared, shared, 'none'), read(shared, shared, 'a'));
function grow(object, alias) { var before = object.z; alias.z = 5; return [before, object.z]; }
for (i = 0; i < 8000; i++) grow({ y: i }, { y: i });
shared = { y: 0 };
print(grow(shared, shared));
function convert(object, operand) { return object.a + (operand - 0) + object.a; }
for (i = 0; i < 8000; i++) convert({ a: i }, 1);
shared = { a: 1 };
print(convert(shared, { valueOf() { Object.defineProperty(shared, 'a', { get: () => 100 }); return 10; } }));
