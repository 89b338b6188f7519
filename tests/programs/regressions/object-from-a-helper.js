// An object whose size is not a constant comes from a helper of C's, and must still be an object in optimised code.
var KEYS = ['x', 'y', 'z', 'w', 0, 'x'], kept = [];
function copyAll(count) {
  for (var i = 0, copy = { x: 1 }, objects = 0; i < count; i++) {
    var made = { [KEYS[i % 6]]: i, [KEYS[i & 3]]: 2 };
    if (i % 7 === 3) copy = made;
    made.z = 5;
    kept[i & 7] = copy = { ...copy, y: i };
    if (typeof kept[(i + 7) & 7] === 'object') objects++;
  }
  return objects + JSON.stringify(kept);
}
print(copyAll(7000));
