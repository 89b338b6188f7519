function* mixed(limit, ...rest) {
  let whole = 0x7ffffff0;
  let fraction = 0.5;
  let text = '';
  const closures = [];
  for (let i = 0; i < limit; i++) {
    closures.push(() => i);
    whole += 3;
    fraction *= 1.5;
    text += [whole % 7, yield i, fraction > 9].join('');
  }
  return [this.name, arguments.length, rest, whole, fraction, text, closures.map((get) => get())].join(' ');
}
const generator = mixed.call({ name: 'receiver' }, 12, 'x', 'y');
const sent = [1, 2.5, 'a', null, undefined, {}];
let result = generator.next();
while (!result.done) result = generator.next(sent[result.value % sent.length]);
print(result.value);

function* naturals() {
  for (let n = 0; ; n++) yield n;
}
let sum = 0;
for (const n of naturals()) {
  if (n > 100000) break;
  sum += n;
}
print(sum);
