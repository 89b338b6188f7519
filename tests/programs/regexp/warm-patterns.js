// A hot pattern moves from the host to machine code. Random patterns must give what they gave when cold.
let seed = 7;
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
const pick = (choices) => choices[below(choices.length)];

const ATOMS = String.raw`a b a b c A . \d \w \W \s \S [ab] [^a] [a-c1] [^] [] \n \. \x61 \u0062 é ÿ \xb5 λ [λa] \u2028 \p{L} 😀 { ]`.split(' ');
const ODDITIES = ['^', '$', '\\b', '\\B', '\\1', '\\2', '(?<=a)', '\\k', '\\0', '\\12'];
const QUANTIFIERS = ['', '', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,3}', '{0,2}?', '{2,}', '{0}'];
const UNITS = [...'aaaabbbcA1 .\n{]'];
const WIDE_UNITS = [...UNITS, ...'éÿŸµμλΛ\u2028\u2003\ufeff😀', '\ud83d'];

function term(depth) {
  if (below(8) === 0) return pick(ODDITIES);
  if (depth === 0 || below(3) > 0) return pick(ATOMS) + pick(QUANTIFIERS);
  return `${pick(['(', '(', '(?:', '(?:', '(?=', '(?!'])}${disjunction(depth - 1)})${pick(QUANTIFIERS)}`;
}
const several = (most, make) => Array.from({ length: 1 + below(most) }, make);
const disjunction = (depth) => several(2, () => several(3, () => (below(12) ? term(depth) : '')).join('')).join('|');

function outcome(pattern, subject) {
  pattern.lastIndex = subject.length % 3;
  const match = pattern.exec(subject);
  return JSON.stringify([match, match?.index, match?.indices, pattern.lastIndex, subject.replace(pattern, '<$&$1>')]);
}

let hash = 0;
for (let round = 0; round < 300; round++) {
  const source = disjunction(2);
  const flags = [...'dgimsuy'].filter(() => below(4) === 0).join('');
  const subjects = several(12, (_, i) => several(9, () => pick(i % 3 === 2 ? WIDE_UNITS : UNITS)).join(''));
  let pattern;
  try {
    pattern = new RegExp(source, flags);
  } catch {
    continue;
  }
  const cold = subjects.map((subject) => outcome(pattern, subject));
  for (let i = 0; i < 60; i++) ''.search(pattern);
  subjects.forEach((subject, i) => {
    if (outcome(pattern, subject) !== cold[i]) print(pattern, JSON.stringify(subject), cold[i], outcome(pattern, subject));
  });
  for (const unit of cold.join()) hash = (hash * 31 + unit.charCodeAt(0)) | 0;
}
print(hash);

// Deep and slow searches, and more matches than the scratch space holds.
const warmed = (pattern) => {
  for (let i = 0; i < 60; i++) ''.search(pattern);
  return pattern;
};
print(warmed(/^(?:a|ab)*c/).exec('a'.repeat(5000) + 'c')[0].length);
const exponential = warmed(/(a+)+b/);
for (let i = 0; i < 10; i++) print(exponential.test('a'.repeat(14)), exponential.test('aab'));
print('ab '.repeat(2000).replace(warmed(/(a)(b)/g), '$2$1').length, RegExp.$2, RegExp.leftContext.length);
