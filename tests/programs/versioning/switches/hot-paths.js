// Joins that are short, empty or wide, and keys that a prototype comes to add.
function join(left, right) { return left + right; }
function keysOf(object) { var keys = ''; for (var key in object) keys = join(keys, key); return keys; }
var long = 'abcdefghijklmnopqrstuvwxyz';
for (var i = 0, length = 0; i < 30000; i++) length += join(long, 'x').length + keysOf({ a: 1, b: 2 }).length;
print(length, join(long, ''), join('', long), join('a', 'b'), join(long, '\u20ac').charCodeAt(26));
Object.prototype.extra = 1;
print(keysOf({ a: 1, b: 2 }));
delete Object.prototype.extra;
var indexed = { a: 1, b: 2 };
indexed[0] = 1;
print(keysOf({ a: 1, b: 2 }), keysOf(indexed));
