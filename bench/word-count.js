// Word frequencies: `split`, string keys in a Map and a Set, and template literals.

const SYLLABLES = ['la', 'zu', 'li', 'ver', 'sion', 'block', 'ty', 'pe', 'stub', 'con', 'text'];

function compose(wordCount) {
  let seed = 1;
  const pick = (count) => (seed = (seed * 75 + 74) % 65537) % count;
  const word = () => Array.from({ length: 1 + pick(3) }, () => SYLLABLES[pick(SYLLABLES.length)]).join('');
  return Array.from({ length: wordCount }, word).join(' ');
}

const text = compose(15000);

function compute() {
  const counts = new Map();
  const phrases = new Set();
  let previous = '';
  for (const word of text.split(' ')) {
    counts.set(word, (counts.get(word) ?? 0) + 1);
    if (word.startsWith('l')) phrases.add(`${previous} ${word}`);
    previous = word;
  }
  const [[commonest, count]] = [...counts].sort(([, a], [, b]) => b - a);
  return `${commonest} ${count} ${counts.size} ${phrases.size}`;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 'ty 477 1442 2152') throw new Error(`word-count gave ${result}`);
}

benchmarkFun();
