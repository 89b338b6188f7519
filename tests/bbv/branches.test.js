'use strict';
// The counters are held against the processor, which steps through a run that has none and counts its branches.
const assert = require('node:assert/strict');
const { Engine } = require('lazuli');
const { REASONS } = require('../../src/bbv/tables/reasons');
const { growth, statsOf } = require('./support');

const PROGRAMS = {
  numbers: `
    const floats = new Float64Array([0.5, NaN]);
    let total = 0;
    for (let i = -3; i < 12; i++) total += (i * (i & 1) * total) % 7 + floats[i & 1] + ((i / 2 + 2 ** 31) | 0);
    function sum(n) { return n === 0 ? 2 ** 31 - 9 : n + sum(n - 1); }
    sum(12);`,
  objects: `
    class Point { constructor(x) { this.x = x; } get twice() { return 2 * this.x; } }
    const many = Array.from({ length: 12 }, (_, index) => ({ ['key' + index]: 1, x: index }));
    let found = 0;
    for (const each of [...many, new Point(1), [1, , 3], null]) {
      if (each instanceof Point || Array.isArray(each)) found += each.twice ?? each[1] ?? each[0];
      found += each?.x;
    }`,
  control: `
    function early(list = [1, 2, 3, 4, 5]) { return Array.of(...list); }
    function* cases() { for (let i = 0; i < 6; i++) switch (i) { case 0: yield i; case 1: case 2: case 3: case 4: yield early; } }
    (function () {
      const read = () => { try { return late; } catch { return 0; } };
      for (const each of cases()) try { each(); } catch {} finally { early(); }
      read();
      let late = 1;
      read();
    })();`,
};

const SETTINGS = [
  { preset: 'full' },
  { preset: 'full', hotAfter: 2 },
  { preset: 'full', hotAfter: 2, freshLibrary: true },
  { preset: 'baseline' },
  { preset: 'eager' },
  { preset: 'thesis', verify: true },
];

function stepThrough(code, options) {
  const engine = new Engine({ seed: 1, ...options });
  try {
    const striker = engine[Symbol.for('lazuli.striker')]();
    striker.strike(2 ** 32 - 1, 0);
    engine.evaluate('function print() {}');
    engine.evaluate(`${code}\n;undefined`);
    return striker.steppedBranches();
  } finally {
    engine.dispose();
  }
}

describe('branches', () => {
  for (const options of SETTINGS) {
    it(`add up to those that a plain run takes step by step, with ${JSON.stringify(options)}`, () => {
      for (const [name, code] of Object.entries(PROGRAMS)) {
        const { total, byReason } = statsOf(code, options).branches;
        assert.equal(total, stepThrough(code, options), name);
        assert.equal(
          total,
          Object.values(byReason).reduce((sum, count) => sum + count),
        );
      }
    });
  }

  it('have every reason among those programs', () => {
    const runs = [SETTINGS[1], SETTINGS.at(-1)].flatMap((options) =>
      Object.values(PROGRAMS).map((code) => statsOf(code, options).branches.byReason),
    );
    assert.deepEqual(
      REASONS.filter((reason) => runs.every((byReason) => byReason[reason] === 0)),
      [],
    );
  });
});

/** What `body` adds to the counts in one iteration. */
function eachTime(setup, body, read, options = { preset: 'thesis' }) {
  const program = (code) => (count) =>
    `${setup}; (function (x) { for (var i = 0; i < ${count}; i++) { ${code}; } })(subject)`;
  const gain = (code) => growth(program(code), [120, 240], options, read) / 120;
  return gain(body) - gain('');
}

const reason = (name) => (stats) => stats.branches.byReason[name];

describe('a branch worked out by hand', () => {
  const TWELVE_SHAPES = 'var subject = Array.from({ length: 12 }, (_, i) => ({ ["key" + i]: 1, x: 1 }))';
  const CASES = [
    ['programCondition', 2, 'var subject = [0]', 'if (i & 1) x = 1; if (i < 0.5) x = 2'],
    ['holeCheck', 1, 'var subject = [1, 2]', 'x[i & 1]'],
    ['boundsCheck', 1, 'var subject = [1, 2]', 'x[i & 1]'],
    [
      'tdzCheck',
      1,
      'var subject = (function () { const read = () => late; let late = 1; late++; return read; })()',
      'x()',
    ],
    ['stackCheck', 1, 'function subject() {}', 'x()'],
    ['callableTest', 1, 'var subject = [() => 1, () => 2]', 'x[i & 1]()'],
    ['kindTest', 1, 'var subject = [[]]', 'Array.isArray(x[0])'],
    ['lookupCache', 3, TWELVE_SHAPES, 'x[i % 12].x'],
    // Eight of the twelve shapes are guessed, and then their prototype is known.
    [
      'chainEndCheck',
      4 / 12,
      `function A() {} ${TWELVE_SHAPES}.map((each) => Object.setPrototypeOf(each, null))`,
      'x[i % 12] instanceof A',
    ],
    ['overflowCheck', 1, 'var subject = [1]', 'x[0] + 1'],
    ['minusZeroCheck', 1, 'var subject = [1]', 'x[0] * -1'],
    ['exactnessCheck', 1, 'var subject = 0.5', 'x | 0'],
    ['nanCheck', 1, 'var subject = new Float64Array(1)', 'x[0]'],
    ['allocation', 1, 'var subject', 'subject = { i }'],
    ['argumentCopy', 5, 'function f() {} var subject = [1, 2, 3, 4]', 'f(...x)'],
  ];
  for (const [name, count, setup, body] of CASES) {
    it(`${body} has ${count} for ${name}`, () => assert.equal(eachTime(setup, body, reason(name)), count));
  }

  it('counts a compare with the hole in holeChecks, boundsChecks and tagCompares', () => {
    const gain = (read) => eachTime('var subject = [1, 2]', 'x[i & 1]', read);
    const figures = ['holeChecks', 'boundsChecks', 'tagCompares'].map((name) => gain((stats) => stats[name]));
    assert.deepEqual([...figures, gain((stats) => stats.typeTests.total)], [1, 2, 1, 0]);
  });
});

describe('throws', () => {
  const SETUP = 'var subject = null; function fail() { throw 1; }';
  const BODIES = {
    'throw i': 1,
    'fail()': 1,
    'x.property': 1,
    'x()': 1,
    'JSON.parse("{")': 1,
    'BigInt("x")': 1,
    'try { fail(); } finally { i += 0; }': 1,
    'for (const each of new Set([1])) fail()': 1,
    '[1].forEach(fail)': 1,
    'try { fail(); } catch (thrown) { throw thrown; }': 2,
  };
  for (const [body, count] of Object.entries(BODIES)) {
    it(`are ${count} for ${body}`, () => {
      for (const preset of ['baseline', 'full']) {
        assert.equal(
          eachTime(SETUP, `try { ${body} } catch {}`, (stats) => stats.throws, { preset }),
          count,
          preset,
        );
      }
    });
  }
});

describe('the work that counters cannot see', () => {
  it('is counted by the name of the helper or the service', () => {
    const gain = (body, read) => eachTime('var subject', body, (stats) => read(stats.calls) ?? 0);
    assert.equal(
      gain('Math.sin(i) + Math.sin(-i)', (calls) => calls.nativeByName.sin),
      2,
    );
    assert.equal(
      gain('eval("0")', (calls) => calls.hostByName.compileEval),
      1,
    );
  });
});
