// What a test showed of a field holds across a merge, until an alias overwrites the field.
function Box(item) { this.item = item; }
function read(box, alias, clears) {
  if (box.item === null) return 'empty';
  var size = clears ? 1 : 2;
  if (clears) alias.item = null;
  return box.item === null ? 'cleared' : box.item.size + size;
}
var box = new Box({ size: 1 }), other = new Box({ size: 2 }), seen = [];
other.item = null;
for (var i = 0; i < 40; i++) seen.push(read(box, other, false), read(other, box, false));
print(seen.slice(-2).join(), read(box, other, true), read(box, box, true), read(box, other, false));
