// A property that has held only int32s gets a double, a string and then nothing, while old objects are still in use.
function Point(x) { this.x = x; }
function twice(point) { return point.x + point.x; }
function run(point) { var last; for (var i = 0; i < 8000; i++) last = twice(point); return last; }
var first = new Point(1), second = new Point(2);
print(run(first), run(second));
second.x = 0.25; print(run(first), run(second));
second.x = 'ab'; print(run(first), run(second));
delete second.x; print(run(first), run(second));
function Cell(value) { this.value = value; }
function changeMidway(cell, alias) {
  var total = 0;
  for (var i = 0; i < 9000; i++) { total += cell.value; if (i === 8990) alias.value = 0.5; if (i === 8997) alias.value = '!'; }
  return total;
}
var cell = new Cell(3);
new Cell(4);
print(changeMidway(cell, cell));
