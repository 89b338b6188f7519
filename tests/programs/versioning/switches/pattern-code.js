// A hot pattern gets machine code for each width of subject, and leaves to the host what that cannot finish.
const price = /(?<=\$)(\d+)(?:\.(\d\d))?/;
const nested = /^(?:a|ab)*c/;
function cents(text) {
  const match = price.exec(text);
  return match === null ? 0 : match[1] * 100 + Number(match[2] ?? 0) + Number(nested.test(text));
}

let total = 0;
for (let i = 0; i < 8000; i++) total += cents(i & 1 ? 'abc costs $12.50' : 'free');
print(total);

print(cents('λ costs $7'), cents('λ'), cents('$' + '1'.repeat(20).slice(15)));
// This outgrows the stack.
print(nested.exec('a'.repeat(1e6) + 'c')[0].length, nested.test('abac'));
