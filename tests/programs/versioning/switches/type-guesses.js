// Operators and a return that have seen only doubles from a mixed array meet each other type.
var values = [0.5, 1.5, 7, 'x', null, undefined, true, 2n, { valueOf: () => 3 }];
function pick(index) { return values[index]; }
function use(index) { var value = pick(index); return [value + value, -value, value < 1, value == 7, !value, typeof value]; }
for (var i = 0; i < 8000; i++) use(i & 1);
for (i = 0; i <= values.length; i++) print(use(i));
