'use strict';
// Each int32 operator, under each use of its result, is optimised for small operands and then meets the edges.
const assert = require('node:assert/strict');
const vm = require('node:vm');
const { withEngine } = require('./support');

const PRODUCERS = [
  'a + b',
  'a - b',
  'a * b',
  'a / b',
  'a % b',
  '-a',
  'Math.abs(a)',
  'a >>> b',
  'a + b + a',
  '(a & 0x7fffffff) + (b & 0x7fffffff)',
  '(a >> 9) * (b >> 9)',
  '(a >> 9) * (b >> 9) + a',
  '(a >>> 0) * (b >>> 0)',
  '(a >>> 0) + (b >>> 0) - b',
];
const USES = [
  ...[
    '0',
    'x',
    'x | 0',
    'x >>> 0',
    'x > 2147483647',
    'x >= -2147483648',
    'x < 0',
    'x === (x | 0)',
    'x === x >>> 0',
    'x !== x',
  ],
  ...[
    '1 / x < 0',
    '!x',
    'x % 8',
    '(x / 4) | 0',
    'x * 0',
    'x - x',
    'Object.is(x, -0)',
    'Number.isInteger(x)',
    'Number.isSafeInteger(x)',
  ],
  ...[
    'Math.min(x, 2147483647) | 0',
    'Math.max(x, 0) | 0',
    'Math.sign(x)',
    'Math.clz32(x)',
    'Math.imul(x, 3)',
    'Math.fround(x) | 0',
  ],
  ...[
    '(words[0] = x, words[0])',
    '(clamped[0] = x, clamped[0])',
    '(doubles[0] = x, doubles[0])',
    'list[x]',
    'words[x]',
    'pick(x)',
  ],
];

const PRELUDE = `
  var words = new Int32Array(4), clamped = new Uint8ClampedArray(1), doubles = new Float64Array(1), list = [1, 2, 3, 4];
  function pick(x) { switch (x) { case -2: return 1; case -1: return 2; case 0: return 3; case 1: return 4; case 2: return 5; } return 0; }
  var MAX = 2 ** 31 - 1, MIN = -(2 ** 31), WARM = 60, serial = 0;
  var EDGES = [[MAX, MAX], [MIN, MIN], [MIN, -1], [0, -5], [-4, 2], [MAX, 2], [7, 0], [MIN, 1]];

  /** The edge is the first that the optimised code meets, in the loop that it was optimised in. */
  function attempt(body, [a, b]) {
    const inputs = new Int32Array(2 * WARM + 2).map((_, k) => (k & 1 ? 1 : 2));
    inputs.set([a, b], 2 * WARM);
    const loop = \`for (var i = 0, r, t; i < inputs.length; i += 2) { const a = inputs[i], b = inputs[i + 1]; \${body} } // \${serial++}\`;
    const [result, truncated] = new Function('inputs', loop + '\\nreturn [r, t]')(inputs);
    return (Object.is(result, -0) ? '-0' : result) + '/' + truncated;
  }
  function attemptAll(producer, use) {
    const bodies = ['', 't = x & 6;'].map((also) => \`const x = \${producer}; r = \${use}; \${also}\`);
    return bodies.flatMap((body) => EDGES.map((edge) => attempt(body, edge))).join(' ');
  }`;

describe('arithmetic in optimised code', () => {
  const oracle = vm.createContext();
  vm.runInContext(PRELUDE, oracle);

  for (const producer of PRODUCERS) {
    it(`gives Node's results for ${producer}`, () =>
      withEngine({ hotAfter: 5, optimiseAfter: 10 }, (engine) => {
        engine.evaluate(PRELUDE);
        const results = (attemptAll) => Object.fromEntries(USES.map((use) => [use, attemptAll(producer, use)]));
        assert.deepEqual(
          results((...args) => engine.call('attemptAll', ...args)),
          results(oracle.attemptAll),
        );
        assert.ok(engine.stats().optimisations['second-pass'] >= 16 * USES.length);
      }));
  }
});
