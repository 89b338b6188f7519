// A table of doubles is asked for inherited and missing keys, and then holds a string and a getter.
var table = { a: 0.5, b: 1.5, c: 2.5 };
function read(key) { return table[key] + 1; }
function all(keys) { return keys.map(read).join(); }
for (var i = 0; i < 30; i++) all(['a', 'b', 'c']);
Object.prototype.inherited = 'text';
print(all(['a', 'inherited', 'inherited', 'missing', 'missing', '0', 'c']));
table.b = 'changed';
print(all(['a', 'b', 'c']));
Object.defineProperty(table, 'c', { get() { return 7; } });
print(all(['a', 'b', 'c']));
