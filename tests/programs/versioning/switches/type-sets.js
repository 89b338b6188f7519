// A link that has been an object or null turns out to be undefined, a number or a string.
function Link(next) { this.next = next; }
function lengthOf(link) { var count = 0; while (link !== null && link !== undefined) { count++; link = link.next; } return count; }
function last(link) { var found = null; for (; link; link = link.next) found = link; return found === null ? 'none' : typeof found; }
var tail = new Link(null), list = new Link(new Link(tail)), total = 0;
for (var i = 0; i < 8000; i++) total += lengthOf(list) + last(list).length;
print(total);
for (const end of [undefined, 0, 7, 'text', false, new Link(null)]) {
  tail.next = end;
  print(lengthOf(list), last(list));
}
