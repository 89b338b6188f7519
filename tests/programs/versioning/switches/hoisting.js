// Loads that a hot loop hoisted are overwritten by an alias, by a call, and by an array that grows and shrinks.
function Grid(width) { this.width = width; this.scale = 0.5; this.cells = [1, 2, 3, 4]; this.view = new Int32Array(4); }
new Grid(1).scale = 2.5;
function widen(grid) { grid.cells = ['a', 'b', 'c', 'd']; grid.view = new Float32Array([0.5, 1, 2, 3]); }
function run(grid, alias, count) {
  var total = 0;
  for (var i = 0; i < count; i++) {
    if (i & 1) total += grid.width * grid.scale + grid.cells.length;
    else total += (grid.cells[i & 3] | 0) + grid.view[i & 3] + Math.sin(0);
    if (i === 58000) alias.width = 7;
    if (i === 58100) alias.scale = 1.5;
    if (i > 58200 && i < 58240) alias.cells[alias.cells.length] = i;
    if (i === 58300) alias.cells.length = 1;
    if (i === 58400) widen(alias);
  }
  return total;
}
var grid = new Grid(3);
print(run(grid, new Grid(2), 59000), run(grid, grid, 59000));
