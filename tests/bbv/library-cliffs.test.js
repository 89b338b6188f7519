'use strict';
// What hot loops over the library's fast paths cost in each turn, by the counters.
const assert = require('node:assert/strict');
const { growth } = require('./support');

/** Both are past the last tier of the longest body. */
const TURNS = [120000, 130000];

const BYTES = (stats) => stats.gc.allocatedBytes;
const REAL_CALLS = ({ calls }) => calls.total - calls.inlined;

function costOf(read, globals, body) {
  const program = (turns) => `${globals};
    (function (turns) { let total = 0; for (let i = 0; i < turns; i++) { ${body}; } return total; })(${turns})`;
  return growth(program, TURNS, {}, read) / (TURNS[1] - TURNS[0]);
}

describe('a hot loop', () => {
  const WORDS = `const u = new BigUint64Array([3n, 0x9e3779b97f4a7c15n]), s = new BigInt64Array([-5n, 7n << 50n]);
    const view = new DataView(u.buffer), MASK = (1n << 64n) - 1n, rotate = (x, k) => ((x << k) | (x >> (64n - k))) & MASK`;
  for (const body of [
    's[0] += s[1] * s[0] - 1n',
    'u[0] = ((u[0] * u[1] + BigInt(i)) & 0xffffffffffffffffn) ^ (u[0] >> 29n) | 1n',
    'u[0] = rotate(u[0] + u[1] & MASK, BigInt(i & 63))',
    's[0] = (s[0] * s[1] + 12345n) % 1000000007n - s[1] / (s[0] | 1n)',
    'total ^= Number(BigInt.asUintN(32, -s[1] * BigInt(i))) + Number(BigInt.asIntN(64, ~u[1]))',
    'if (s[1] * BigInt(i) < u[1] || u[0] === 3n) total++',
    'view.setBigInt64(0, view.getBigUint64(8) * BigInt(i * 4294967296), true)',
  ]) {
    it(`allocates nothing for ${body}`, () => assert.equal(costOf(BYTES, WORDS, body), 0));
  }

  it('allocates one cell for a BigInt that it carries round', () => {
    assert.equal(costOf(BYTES, `${WORDS}; let x = 1n`, 'x = ((x ^ (x >> 30n)) * u[1] + 1n) & MASK'), 16);
  });

  const fields = (text) => Array.from({ length: 150 }, (_, index) => text(`f${index}`)).join('');
  const READ = 'total += all[i & 63].f149';
  const many = (make) => `const all = Array.from({ length: 64 }, (_, i) => ${make})`;
  for (const [name, globals, body] of [
    ['a constant power', '', 'total += (i / 2 ** 32) | 0'],
    ['wide literals', many(`({ ${fields((key) => `${key}: i,`)} })`), READ],
    ['wide literals of data', many(`({ ${fields((key) => `${key}: 1,`)} })`), READ],
    [
      'wide objects filled by assignment',
      many(`{ const o = {}; ${fields((key) => `o.${key} = i;`)} return o; }`),
      READ,
    ],
    ['wide instances', `class Wide { ${fields((key) => `${key} = 1;`)} } ${many('new Wide()')}`, READ],
    [
      "a subclass's elements",
      'class Stack extends Array {} const a = new Stack()',
      'a.push(i); a[1] = 1; total += a.pop() + a.pop()',
    ],
    ["a proxy's call", 'const p = new Proxy((x) => x, { apply: (f, _, list) => f(list[0]) })', 'total ^= p(i)'],
  ]) {
    it(`calls nothing for ${name}`, () => assert.ok(costOf(REAL_CALLS, globals, body) < 0.01));
  }

  it('allocates only the name of a bound function that it just calls', () => {
    assert.ok(costOf(BYTES, 'function f(a, b) { return a + b; }', 'total ^= f.bind(null, i)(1)') <= 40);
  });

  it('allocates one string for a short template', () =>
    assert.ok(costOf(BYTES, '', 'total += `${i & 63},${i & 7}`.length') <= 40));

  it('does not branch on the sign of a large element of a Uint32Array', () => {
    const conditions = (stats) => stats.branches.byReason.libraryCondition;
    assert.equal(costOf(conditions, 'const a = new Uint32Array([1, 0xffffffff])', 'total ^= a[i & 1]'), 0);
  });
});
