// Parser combinators for arithmetic: closures that capture and call closures.

const success = (value, end) => ({ value, end });
const character = (accepts) => (text, at) => (at < text.length && accepts(text[at]) ? success(text[at], at + 1) : null);
const literal = (wanted) => character((found) => found === wanted);
const either = (first, second) => (text, at) => first(text, at) ?? second(text, at);
const convert = (parser, change) => (text, at) => {
  const result = parser(text, at);
  return result && success(change(result.value), result.end);
};
const pair = (first, second, join) => (text, at) => {
  const left = first(text, at);
  const right = left && second(text, left.end);
  return right && success(join(left.value, right.value), right.end);
};
const fold = (first, next, join) => (text, at) => {
  let result = first(text, at);
  for (let more; result && (more = next(text, result.end));) result = success(join(result.value, more.value), more.end);
  return result;
};
const after = (mark, parser) => pair(literal(mark), parser, (_, value) => value);

const digit = convert(
  character((found) => found >= '0' && found <= '9'),
  (found) => found.charCodeAt(0) - 48,
);
const number = fold(digit, digit, (high, low) => high * 10 + low);
const group = pair(
  after('(', (text, at) => sum(text, at)),
  literal(')'),
  (value) => value,
);
const atom = either(number, group);
const product = fold(atom, after('*', atom), (a, b) => (a * b) % 9973);
const sum = fold(product, after('+', product), (a, b) => (a + b) % 9973);

const formula = (depth) => (depth === 0 ? '417' : `(${formula(depth - 1)}+${depth * 13})*(25+${formula(depth - 1)})`);
const input = formula(9);

function compute() {
  let total = 0;
  for (let i = 0; i < 5; i++) total += sum(`${i}+${input}`, 0).value;
  return total;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 13145) throw new Error(`combinators gave ${result}`);
}

benchmarkFun();
