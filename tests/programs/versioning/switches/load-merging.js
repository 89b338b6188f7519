// A captured variable is changed between two loads: by a store through another closure's scope, and by a conversion.
function make(value) {
  return {
    set(next) { value = next; },
    thrice(other, next) { var sum = value + value; other.set(next); return sum + value; },
    around(operand) { return value + value + operand * 1 + value; },
  };
}
var one = make(1), two = make(2), total = 0;
for (var i = 0; i < 8000; i++) total += one.thrice(two, i) + one.around(1);
print(total);
print(one.thrice(one, 50), one.thrice(one, 0.5));
print(one.around({ valueOf() { one.set('late'); return 2; } }));
