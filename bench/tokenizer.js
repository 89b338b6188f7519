// A scanner and a printer for source text: `charCodeAt`, `switch`, `slice` and string building.

const KEYWORDS = new Set(['let', 'if', 'else', 'return', 'while']);
const isDigit = (code) => code >= 48 && code <= 57;
const isLetter = (code) => (code | 32) >= 97 && (code | 32) <= 122;

class Scanner {
  position = 0;
  constructor(text) {
    this.text = text;
  }
  take(accepts) {
    const start = this.position++;
    while (this.position < this.text.length && accepts(this.text.charCodeAt(this.position))) this.position++;
    return this.text.slice(start, this.position);
  }
  next() {
    const code = this.text.charCodeAt(this.position);
    if (code <= 32) return { type: 'space', text: this.take((next) => next <= 32) };
    if (isDigit(code)) return { type: 'number', text: this.take(isDigit) };
    if (!isLetter(code)) return { type: 'mark', text: this.text[this.position++] };
    const text = this.take((next) => isLetter(next) || isDigit(next));
    return { type: KEYWORDS.has(text) ? 'keyword' : 'name', text };
  }
}

function highlight({ type, text }) {
  switch (type) {
    case 'space':
      return ' ';
    case 'keyword':
      return `<b>${text}</b>`;
    case 'number':
      return `<i>${Number(text) + 1}</i>`;
    case 'mark':
      return text === '<' ? '&lt;' : text;
    default:
      return text;
  }
}

const source = Array.from(
  { length: 1000 },
  (_, i) => `let item${i} = ${i * 37};\nif (item${i} < limit) return total + ${i};`,
).join('\n');

function compute() {
  const scanner = new Scanner(source);
  let html = '';
  while (scanner.position < source.length) html += highlight(scanner.next());
  let hash = 0;
  for (let i = 0; i < html.length; i++) hash = (hash * 33 + html.charCodeAt(i)) | 0;
  return hash;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 354662359) throw new Error(`tokenizer gave ${result}`);
}

benchmarkFun();
