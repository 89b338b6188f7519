// Cells have a shape for each kind of head and tail. Then blanks are filled in through an alias, emptied again, and the kinds outrun the shapes.
function Cell(head, tail) { this.head = head; this.tail = tail; }
function build(items) {
  var first = new Cell(items[0], null), last = first;
  for (var i = 1; i < items.length; i++) last = last.tail = new Cell(items[i], null);
  return first;
}
function describe(cell) {
  for (var text = ''; cell instanceof Cell; cell = cell.tail) text += (typeof cell.head)[0];
  return text + String(cell);
}
function fill(cell, alias, tail) {
  var before = cell.tail;
  alias.tail = tail;
  return (before === null) + ' ' + (cell.tail === null) + ' ' + typeof cell.tail;
}
var seen = new Set(), items = ['a', 1, {}, 2.5];
for (var turn = 0; turn < 9000; turn++) {
  if (turn === 6000) items.push(true, undefined, null, Symbol.iterator, 1n);
  var list = build(items), blank = new Cell(items[turn % items.length], null);
  if (turn > 7000) list.tail.tail = turn & 1 ? null : 'end';
  if (turn > 8000) list.head = items[turn % items.length];
  seen.add(describe(list)).add(fill(blank, turn & 1 ? blank : list, turn > 5000 ? items[turn % items.length] : list));
}
print([...seen].sort().join('\n'));
