// Loads and guards that a loop hoisted are overwritten by an alias, or fail though the loop would not have reached them.
function Grid(width) { this.width = width; this.scale = 0.5; this.cells = [1, 2, 3, 4]; this.view = new Int32Array(4); }
new Grid(1).scale = 2.5;
function widen(grid) { grid.cells = ['a', 'b', 'c', 'd']; grid.view = new Float32Array([0.5, 1, 2, 3]); }
function run(grid, alias, count) {
  var total = 0;
  for (var i = 0; i < count; i++) {
    if (i & 1) total += grid.width * grid.scale + grid.cells.length;
    else total += (grid.cells[i & 3] | 0) + grid.view[i & 3] + Math.sin(0);
    if (i === 88000) alias.width = 7;
    if (i === 88100) alias.scale = 1.5;
    if (i > 88200 && i < 88240) alias.cells[alias.cells.length] = i;
    if (i === 88300) alias.cells.length = 1;
    if (i === 88400) widen(alias);
  }
  return total;
}
var grid = new Grid(3);
print(run(grid, new Grid(2), 89000), run(grid, grid, 89000));

function sometimes(grid, mask, divisor) {
  for (var i = 0, total = 0; i < 100; i++) if (i & mask) total += grid.width + ((mask * 1000) % divisor);
  return total;
}
for (var i = 0, sum = 0; i < 1000; i++) sum += sometimes(grid, 1 + (i & 1), 7);
print(sum, sometimes(null, 0, 0), sometimes({ a: 1, width: 2 }, 1, 7), sometimes(grid, 0x40000000, 7), sometimes(grid, 1, 0));
