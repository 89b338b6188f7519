'use strict';
// Each kind of loop is optimised over indexes that are in bounds, and then gets limits at the edges of an array and of int32.
const assert = require('node:assert/strict');
const vm = require('node:vm');
const { withEngine } = require('./support');

const HEADERS = [
  'k = from; k < to; k++',
  'k = from; k <= to; k++',
  'k = from; k + 1 < to; k++',
  'k = from; k < to; k = (k + 1) | 0',
  'k = from; k <= to; k = (k + 1) | 0',
  'k = from; k < to; k += 2',
  'k = from; k !== to; k++',
  'k = to; k > from; k--',
  'k = to; k >= from; k--',
  'k = to; k >= from; k = (k - 1) | 0',
  'k = to; k-- > from; ',
];
const INDEXES = ['k', 'k + 1', 'k - 1', 'k + shift', '(k + shift) | 0', 'k - from', 'to - k', 'k * 2', 'k & 63'];

const PRELUDE = `
  var MAX = 2 ** 31 - 1, MIN = -(2 ** 31), serial = 0;
  var EDGES = [[0, 40, 0], [0, 39, 1], [-1, 9, 1], [9, 3, 0], [MAX - 9, MAX, MIN + 10], [MIN, MIN + 9, MIN], [MIN, MAX, 0], [2, 12, MAX - 5]];

  function attempt(header, index, edge, array) {
    const loop = new Function('array', 'from', 'to', 'shift', \`var sum = 0, turns = 0, k; // \${serial++}
      for (\${header}) { sum = (sum * 3 + (array[\${index}] ?? 1000)) | 0; if (++turns > 50) break; }
      return sum + '/' + k + '/' + turns;\`);
    let result;
    for (let call = 0; call <= 20; call++) result = loop(array, ...(call < 20 ? [2, 18, 1] : edge));
    return result;
  }
  function attemptAll(header, index) {
    const list = Array.from({ length: 40 }, (_, k) => k + 1);
    return [list, Int32Array.from(list)].flatMap((array) => EDGES.map((edge) => attempt(header, index, edge, array))).join(' ');
  }`;

describe('loops in optimised code', () => {
  const oracle = vm.createContext();
  vm.runInContext(PRELUDE, oracle);

  for (const header of HEADERS) {
    it(`gives Node's results for (${header})`, () =>
      withEngine({ hotAfter: 5, optimiseAfter: 60 }, (engine) => {
        engine.evaluate(PRELUDE);
        const results = (attemptAll) => Object.fromEntries(INDEXES.map((index) => [index, attemptAll(header, index)]));
        assert.deepEqual(
          results((...args) => engine.call('attemptAll', ...args)),
          results(oracle.attemptAll),
        );
        const { optimisations } = engine.stats();
        assert.ok(optimisations['second-pass'] >= 16 * INDEXES.length);
        assert.equal(optimisations['bounds-hoisting'] > 0, !/\+= 2|!==/.test(header));
      }));
  }
});
