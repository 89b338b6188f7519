// The side that was compiled ahead is the one that is not taken, and the side that throws is.
function choose(condition) {
  const picked = condition ? 'short' : [condition].concat([1, 2].map(String)).join();
  if (condition === 0) throw new RangeError(picked);
  return picked;
}

function early() {
  try {
    return read();
  } catch (error) {
    return error.name;
  }
}

const read = () => late;
print(early());
const late = 1;
print(early(), choose(false), choose(true));
try {
  choose(0);
} catch (error) {
  print(error.message);
}
