// An object that is not yet allocated holds an int32 for a property of doubles, which takes another type meanwhile.
function Point(y) {
  this.y = y;
}
new Point(0.5);
const LATE = 9000;
const others = [1.5, undefined];
let total = 0;
function run() {
  for (let i = 0; i < LATE + 3; i++) {
    const made = new Point(-1 - i);
    const box = { inner: made };
    new Point(others[i === LATE ? 1 : 0]);
    made.z = 0;
    if (i >= LATE - 1) globalThis.kept = box;
    const { y } = box.inner;
    if (typeof y === 'number') total += y;
  }
}
run();
print(total, kept.inner.y);
