// Code that dies young has stored its own constants, with no barrier, into an object that is old.
var boxes = Array.from({ length: 40 }, () => ({ text: 'first' }));
function churn() { for (var k = 0, kept; k < 120000; k++) kept = [k, 'x' + (k & 7)]; return kept; }
boxes.forEach((box) => (box.text = 'second'));
churn();
function store(index) {
  new Function('box', `for (var i = 0; i < 30; i++) if (i === 29) box.text = 'text number ${index}';`)(boxes[index]);
}
for (var index = 0; index < boxes.length; index += 13) {
  churn();
  store(index);
  fillNursery();
}
function fillNursery() { for (var k = 0; k < 120000; k++) JSON.parse('"other text ' + k + '"'); }
print(boxes.map((box) => box.text).filter((text) => text !== 'second').join());
