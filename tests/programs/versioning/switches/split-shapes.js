// A shape tells the types of its properties, and then stores by every route change them under code that knows the shape.
var VALUES = [1, 2.5, 'three', null, undefined, true, { four: 4 }, Symbol.iterator, 5n, print];
function show(value) { return typeof value === 'function' ? 'function' : typeof value + ':' + String(value); }
function Pair(head, tail) { this.head = head; this.tail = tail; }
function both(pair) { return show(pair.head) + ' ' + show(pair.tail); }

var ROUTES = {
  alias: function (a, b, value) { var before = a.head; b.head = value; return [before, a.head, a.tail]; },
  thereAndBack: function (a, b, value) {
    var head = a.head, tail = a.tail;
    b.head = value; b.tail = 7; b.head = head;
    return [tail, a.head, a.tail];
  },
  twice: function (a, b, value) { a.head = value; b.tail = value; a.head = 0.5; return [b.head, a.tail]; },
  computed: function (a, b, value) { var before = a.tail; b['ta' + String('il')] = value; return [before, a.tail]; },
  assign: function (a, b, value) { var before = a.head; Object.assign(b, { head: value }); return [before, a.head]; },
  define: function (a, b, value) { var before = a.tail; Object.defineProperty(b, 'tail', { value: value }); return [before, a.tail]; },
  conversion: function (a, b, value) { var before = a.head; +{ valueOf: function () { b.head = value; } }; return [before, a.head]; },
  enumeration: function (a, b, value) { var seen = []; for (var key in a) { b.tail = value; seen.push(a[key]); } return seen; },
  copy: function (a, b, value) { b.head = value; var copy = { ...a }; copy.tail = value; return [copy.head, copy.tail, a.tail]; },
  unescaped: function (a, b, value) { var local = new Pair(1, null); local.tail = value; local.head = a.head; return [local.head, local.tail]; },
};
for (var name in ROUTES) {
  for (var i = 0; i < 300; i++) ROUTES[name](new Pair(i, 2), new Pair(3, 4), 5);
  print(name, VALUES.map(function (value) {
    var pair = new Pair(1, 2);
    return ROUTES[name](pair, pair, value).map(show) + ' ' + both(pair);
  }).join('; '));
}

// A method stays known, and stays right, when another property moves its object.
function first() { return 'first'; }
function second() { return 'second'; }
function Task(state, run) { this.state = state; this.run = run; }
function restart(task, state) { task.state = state; return task.run(); }
print(restart(new Task(null, first), {}), restart(new Task({}, first), null), restart(new Task(null, second), {}));

// An object that code holds as a constant, with properties in its slots.
const wide = {};
for (var i = 0; i < 12; i++) wide['p' + i] = i;
function readWide() { return show(wide.p1) + show(wide.p11); }
print(VALUES.map(function (value) { var before = readWide(); wide.p11 = value; wide.p1 = value; return before + readWide(); }).join());

// More mixtures of types than shapes are split for: the properties widen, and an int32 may be kept as a double.
function Row(a, b, c) { this.a = a; this.b = b; this.c = c; }
var rows = [];
for (var i = 0; i < 1000; i++) rows.push(new Row(VALUES[i % 10], VALUES[(i / 10 | 0) % 10], VALUES[i / 100 | 0]));
function countWrong(shift) {
  return rows.filter(function (row, i) {
    return row.a !== VALUES[(i + shift) % 10] || row.b !== VALUES[(i / 10 | 0) % 10] || row.c !== VALUES[i / 100 | 0];
  }).length;
}
print(countWrong(0));
rows.forEach(function (row, i) { row.a = VALUES[(i + 1) % 10]; });
print(countWrong(1), countWrong(0));

// Dictionaries and prototypes have one shape each, whatever they hold.
var parent = new Pair(1, null), child = Object.create(parent), thinned = new Row(1, 2, 3);
delete thinned.b;
print(VALUES.map(function (value) { parent.head = thinned.a = value; return both(child) + show(thinned.a); }).join());
