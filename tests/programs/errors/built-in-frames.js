// A trace has a frame for each built-in that the program has called.
function fail() {
  throw new Error();
}
function traceOf(run) {
  try {
    run();
  } catch (error) {
    return error.stack;
  }
}
const builtInsOf = (run) => traceOf(run).match(/at .* \(<anonymous>\)/g).join(', ');

print(builtInsOf(() => [[1]].map((row) => row.filter(fail))));
print(builtInsOf(() => Array.prototype.forEach.call([1], fail)));
print(builtInsOf(() => new Map([[1, 2]]).forEach(fail)));
print(builtInsOf(() => 'a'.replace(/a/, fail)));
print(builtInsOf(() => JSON.parse('{')));
new Promise(() => print(builtInsOf(fail)));

// Whatever tier runs it.
const seen = new Set();
for (let i = 0; i < 8000; i++) [i].forEach((n) => n % 1999 === 0 && seen.add(builtInsOf(fail)));
print([...seen].join());

Error.prepareStackTrace = (_, sites) => sites;
const [own, builtIn] = traceOf(() => [1].map(fail));
print(String(builtIn), builtIn.getTypeName(), builtIn.getFunctionName(), builtIn.getFileName(), builtIn.getLineNumber());
print(/^[0-9a-f]{64}$/.test(own.getScriptHash()), builtIn.getScriptHash().length);
