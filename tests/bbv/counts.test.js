'use strict';
const assert = require('node:assert/strict');
const { PRESETS } = require('../../src/bbv/tables/switches');
const { growth, readProgram, statsOf } = require('./support');

const typeTests = (stats) => stats.typeTests.total;
const int32Tests = (stats) => stats.typeTests.byKind.int32;
/** An Engine cannot have the oracle. */
const ENGINE_PRESETS = Object.keys(PRESETS).filter((preset) => preset !== 'oracle');

describe('counts worked out by hand', () => {
  const SUM = 'function sum(n) { var total = 0; for (var i = 0; i < n; i++) total += i; return total; }';
  const FIB = 'function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }';

  it('sum tests nothing in its loop under intra', () => {
    assert.equal(
      growth((n) => `${SUM} sum(${n})`, [100, 600], { preset: 'intra' }, typeTests),
      0,
    );
  });

  it('sum tests n once a call under intra, and never under entry', () => {
    const calls = (count) => `${SUM} (function () { for (var i = 0; i < ${count}; i++) sum(50); })()`;
    assert.equal(growth(calls, [100, 600], { preset: 'intra' }, int32Tests), 500);
    assert.equal(growth(calls, [100, 600], { preset: 'entry' }, typeTests), 0);
  });

  it('sum tests both operands of each operator under baseline, less the literal', () => {
    assert.equal(
      growth((n) => `${SUM} sum(${n})`, [100, 600], { preset: 'baseline' }, typeTests),
      500 * 5,
    );
  });

  for (const [preset, testsPerCall] of Object.entries({ intra: 2, entry: 1, thesis: 0 })) {
    it(`fib makes ${testsPerCall} int32 tests a call under ${preset}`, () => {
      const gain = (read) => growth((n) => `${FIB} fib(${n})`, [10, 15], { preset }, read);
      const calls = gain((stats) => stats.calls.total);
      assert.equal(calls, 1973 - 177);
      assert.equal(gain(int32Tests), testsPerCall * calls);
    });
  }

  it('fib makes no type test of any kind under thesis and full', () => {
    for (const preset of ['thesis', 'full']) {
      assert.equal(
        growth((n) => `${FIB} fib(${n})`, [22, 25], { preset }, typeTests),
        0,
        preset,
      );
    }
  });
});

describe('the version limit', () => {
  const programs = ['version-limit.js', 'exceptions.js', 'switches/gradual-fallback.js', 'switches/cold-code.js'];

  for (const preset of ENGINE_PRESETS) {
    const limits = PRESETS[preset].maxVersions === 0 ? [0] : [0, 1, 2, 5];
    it(`leaves no block more than one version over it, under ${preset}`, () => {
      for (const name of programs) {
        for (const maxVersions of limits) {
          // Cold code has no versions, but compiles a block again after a broken bet.
          const { blocks } = statsOf(readProgram(name), { preset, maxVersions, disable: ['cold-code'] });
          assert.ok(blocks.maxVersions <= maxVersions + 1, `${name} has ${blocks.maxVersions} at limit ${maxVersions}`);
        }
      }
    });
  }

  it('is what holds the versions down', () => {
    const { blocks } = statsOf(readProgram('switches/gradual-fallback.js'), { preset: 'intra', maxVersions: Infinity });
    assert.ok(blocks.maxVersions > 20);
  });
});

describe('counters', () => {
  for (const preset of ENGINE_PRESETS) {
    it(`repeat exactly under ${preset}`, () => {
      const random = 'var seen = new Set(); for (var i = 0; i < 9000; i++) seen.add(Math.random() < 0.5 ? {} : i / 2);';
      const program = `${readProgram('late-binding.js')}\n${random}`;
      const count = () => ({ ...statsOf(program, { preset }), timeMs: undefined, gc: undefined });
      assert.deepEqual(count(), count());
    });
  }
});

describe('a hot loop', () => {
  const BODIES = {
    arithmetic: 'total = (total + i * 3) % 1000 + Math.sqrt(i) + (i >>> 2)',
    properties: 'point.x = point.y + i; total += point.length()',
    elements: 'list[i & 7] = i; bytes[i & 7] = i; total += list[(i + 1) & 7] + bytes[0]',
    allocation: 'total += new Point(i, 1).x + [i, i].length + { i }.i',
    closures: 'total += list.map((item) => item + i).length',
    strings: 'total += ("n" + (i & 7)).charCodeAt(1)',
    collections: 'map.set(i & 7, i); total += map.get(i & 7)',
    iteration: 'for (const item of list) total += item; for (const key in point) total += key.length',
    generators: 'total += endless.next().value',
    'caught exceptions': 'try { if (i & 1) throw i; } catch (thrown) { total += thrown; }',
  };
  const program = (body) => (count) => `
    class Point { constructor(x, y) { this.x = x; this.y = y; } length() { return this.x + this.y; } }
    (function () {
      const point = new Point(1, 2), list = [0, 1, 2, 3, 4, 5, 6, 7], bytes = new Uint8Array(8), map = new Map();
      const endless = (function* () { for (;;) yield 1; })();
      for (var i = 0, total = 0; i < ${count}; i++) { ${body}; total %= 1000; }
    })()`;

  for (const [name, body] of Object.entries(BODIES)) {
    it(`of ${name} makes no host calls and hits no stubs`, () => {
      for (const preset of ['baseline', 'thesis', 'full']) {
        const exits = ({ stubHits, invalidations, calls }) => stubHits + invalidations + calls.host;
        assert.equal(growth(program(body), [110_000, 130_000], { preset }, exits), 0, preset);
      }
    });
  }
});
