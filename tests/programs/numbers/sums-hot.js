// Seeded random sums of int32s and uint32s, in hot code, which are truncated, used as doubles, or both.
const FORMULAS = globalThis.FORMULAS ?? 24;
const TURNS = globalThis.TURNS ?? 20000;

let state = globalThis.SEED ?? 1;
function random(bound) {
  state = (Math.imul(state, 1664525) + 1013904223) | 0;
  return (state >>> 8) % bound;
}
const pick = (list) => list[random(list.length)];

const INTS = [0, 1, -1, 0x7fffffff, -0x80000000, 0x7ffffffe, 0x40000000, -0x61c88647];
const ODD = [...INTS, -0, 0.5, 2 ** 31, 2 ** 32, 2 ** 53, NaN, '7', undefined];
const LEAVES = ['a', 'b', '(a >>> 0)', '(b >>> 0)', 'words[a & 7]', 'words[b & 7]', 'view.getUint32(a & 7)', 't', 't'];
const CONSTANTS = ['1', '0xffffffff', '0x80000000', '0x100000000', '(-0x80000000)', '(-0)', '0.5', '(2 ** 31)', '(2 ** -1)'];

function formula(depth) {
  if (depth === 0) return pick(random(5) ? LEAVES : CONSTANTS);
  const next = () => formula(random(4) ? depth - 1 : 0);
  if (random(3)) return `(${next()} ${pick(['+', '+', '-'])} ${next()})`;
  return pick([
    () => `(${next()} ${pick(['|', '^', '>>>', '*', '/', '%'])} ${next()})`,
    () => `(${next()} ${pick(['<', '==='])} ${next()} ? ${next()} : ${next()})`,
    () => `(${pick(['t', 'words[b & 7]', 'box.value', 'list[0]'])} = ${next()})`,
    () => `${pick(['same', 'Math.abs', 'Math.max', '-', '~'])}(${next()})`,
    () => `[${next()}, { x: ${next()} }.x][a & 1]`,
    () => `(2 ** ((${next()} | 0) % 1100))`,
  ])();
}

for (let index = 0; index < FORMULAS; index++) {
  const source = formula(1 + random(4)) + pick(['', ' | 0', ' >>> 0']);
  const words = new Uint32Array(INTS);
  const make = new Function('words', 'view', 'box', 'list', 'same', `return (a, b) => { let t = a >>> 0; return ${source}; }`);
  const f = make(words, new DataView(words.buffer), { value: 0 }, [0], (x) => x);
  let digest = 0;
  for (let left = TURNS; left > 0; left--) {
    const result = left > 300 ? f(pick(INTS), pick(INTS)) : f(pick(ODD), pick(ODD));
    if (left > 1000) continue;
    const text = Object.is(result, -0) ? '-0' : String(result);
    for (const unit of text) digest = (digest * 31 + unit.charCodeAt(0)) | 0;
  }
  print(digest, source.slice(0, 300));
}
