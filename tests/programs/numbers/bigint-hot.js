// Seeded random formulas on BigInts, in hot code, with operands at the edges of each width.
const SEED = globalThis.SEED ?? 1;
const FORMULAS = globalThis.FORMULAS ?? 24;
const TURNS = globalThis.TURNS ?? 30000;

let state = SEED;
function random(bound) {
  state = (Math.imul(state, 1664525) + 1013904223) | 0;
  return (state >>> 8) % bound;
}
const pick = (list) => list[random(list.length)];

const around = (bits) => [-1n, 0n, 1n].flatMap((step) => [(1n << bits) + step, -(1n << bits) + step]);
const randomWord = () => BigInt(random(0x10000) * 0x10000 + random(0x10000));
const NARROW = [0n, 1n, 5n, 6n, 31n, 32n, 53n, 63n].flatMap(around).concat(2n ** 64n - 1n, 1n - 2n ** 64n);
for (let i = 0; i < 24; i++) NARROW.push(((randomWord() << 32n) | randomWord()) * (i & 1 ? -1n : 1n));
const ALL = [...NARROW, ...[64n, 96n, 128n, 224n].flatMap(around)];
const COUNTS = [0n, 1n, 7n, 31n, 32n, 33n, 63n, 64n, 65n, 100n, -1n, -32n, -70n];
const WIDTHS = [0, 1, 8, 31, 32, 33, 63, 64, 64, 64, 65, 128, 230];

function formula(depth) {
  if (depth === 0) return random(4) ? pick(['a', 'b', 'signed[n & 7]', 'unsigned[n & 7]', 'BigInt(n)']) : `(${pick(ALL)}n)`;
  const next = () => formula(random(3) ? depth - 1 : 0);
  return pick([
    () => `(${next()} ${pick(['+', '-', '*'])} ${next()})`,
    () => `(${next()} ${pick(['+', '-', '*'])} ${next()})`,
    () => `(${next()} ${pick(['&', '|', '^'])} ${next()})`,
    () => `(${next()} & ${pick(['0xffffffffffffffffn', '0xffffffffn', '255n', 'a'])})`,
    () => `(${next()} ${pick(['/', '%'])} ${pick([`(${next()} || 3n)`, `${1n << pick(COUNTS) || 10n}n`, '(-7n)'])})`,
    () => `(${next()} ${pick(['<<', '>>'])} ${pick(['k', 'k', '(k & 63n)', '(k & 15n)', '(64n - k)', `(${pick(COUNTS)}n)`])})`,
    () => `(${pick(['-', '~'])}${next()})`,
    () => `BigInt.${pick(['asIntN', 'asUintN'])}(${pick(WIDTHS)}, ${next()})`,
    () => `(${next()} ${pick(['<', '<=', '>', '>=', '===', '!=', '=='])} ${random(4) ? next() : 'n'} ? ${next()} : b)`,
    () => pick([`(${next()} ** ${random(4)}n)`, '(2n ** (k & 127n))', `BigInt(Number(${next()} % 2n ** 200n))`]),
    () => `(t = ${next()}, ${pick(['t++ + t', '--t', 't * t', 't ^ (t >> 7n)', '[t, b][n & 1]', '({ t }).t'])})`,
    () => `(${pick(['signed', 'unsigned'])}[n & 7] = ${next()})`,
    () => `(view.setBigInt64(1, ${next()}, ${random(2)}), view.getBig${pick(['Int', 'Uint'])}64(1, ${random(2)}))`,
  ])();
}

for (let index = 0; index < FORMULAS; index++) {
  const source = formula(1 + random(4));
  const arrays = [new BigInt64Array(NARROW.slice(-8)), new BigUint64Array(NARROW.slice(-16, -8))];
  const make = new Function('signed', 'unsigned', 'view', `return (a, b, k, n) => { let t; return ${source}; }`);
  const f = make(...arrays, new DataView(new ArrayBuffer(9)));
  let digest = 0n;
  for (let turn = 0; turn < TURNS; turn++) {
    // Most turns only make it hot. The last are checked, and some of them leave the fast paths.
    const left = TURNS - turn;
    if (left > 1500) {
      f(3n, 5n, 1n, turn);
      continue;
    }
    const operands = left > 500 ? NARROW : ALL;
    const result = f(pick(operands), pick(operands), pick(COUNTS), pick([0, 1, -1, 2, 5, 0x7fffffff, -0x80000000]));
    // A leading zero digit or a negative zero would show only in a comparison.
    if (result !== -(0n - result) || (result < 0n && result > -1n)) print('malformed', source);
    digest = (digest * 1000003n + result) % 0xfffffffffffffffffffffffffffff1n;
  }
  print(digest, source.slice(0, 300));
}
