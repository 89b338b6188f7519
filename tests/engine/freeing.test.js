'use strict';
// Code that nothing can run any more is freed, and exceptions and errors need no help from outside the guest.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { run, useScratchFolder } = require('../support/lazuli');

const FUNCTIONS = (count) => `for (let i = 0; i < ${count}; i++) new Function('a', 'return a + ' + i + '.5')(1);`;

describe('long runs', () => {
  const scratch = useScratchFolder();

  function statsOf(code, ...flags) {
    const { status, stderr } = run(`--stats=${scratch('stats.json')}`, ...flags, '-e', code);
    assert.equal(status, 0, stderr);
    return JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8'));
  }

  it('free most of the code of functions that were dropped', () => {
    const { code } = statsOf(FUNCTIONS(12000));
    assert.ok(code.freedBytes > 0.7 * (code.program.inlineBytes + code.program.outlinedBytes), JSON.stringify(code));
  });

  it('free nothing under --keep-code, and count the same', () => {
    const [kept, freed] = [statsOf(FUNCTIONS(3000), '--keep-code'), statsOf(FUNCTIONS(3000))];
    assert.deepEqual([kept.code.freedBytes, freed.code.freedBytes > 0], [0, true]);
    assert.deepEqual([kept.typeTests, kept.blocks], [freed.typeTests, freed.blocks]);
  });

  it('free nothing of functions that are all kept', () => {
    const keeping = `globalThis.all = []; ${FUNCTIONS(3000).replace(/new Function.*\)\(1\)/, (call) => `(all[i] = ${call.slice(0, -3)})(1)`)}`;
    const { code } = statsOf(keeping);
    assert.ok(code.freedBytes < 0.02 * code.program.inlineBytes, JSON.stringify(code));
  });

  it("fit any number of functions in a small heap of the compiler's", () => {
    assert.deepEqual(run('--max-compiler-heap', '64', '-p', `${FUNCTIONS(40000)} 'done'`).stdout, 'done\n');
  });

  it('free what a dropped closure has captured', () => {
    const program = `let total = 0;
      for (let i = 0; i < 200; i++) {
        const make = new Function('data', 'return () => { let s = ' + i + '; for (let k = 0; k < 99; k++) s += data[k]; return s }');
        total += make(new Array(100000).fill(1))();
      }
      total`;
    assert.equal(run('--max-heap', '32', '-p', program).stdout, `${200 * 99 + (199 * 200) / 2}\n`);
  });

  it('free the code of an earlier tier, but only once no frame is in it', () => {
    const body = 'a = (a * 3 + 1) % 1000;'.repeat(40);
    const freedBy = (calls) =>
      statsOf(`function f(a, g) { ${body} return g ? g() : a; } ${calls}`, '--test262', '--gc-stress=50').code
        .freedBytes;
    const churn =
      'for (let i = 0; i < 30; i++) f(i); for (let i = 0; i < 999; i++) globalThis.kept = [i]; (0, eval)("1");';
    const withFrame = freedBy(`f(1, () => { ${churn} });`);
    assert.ok(freedBy(`f(1, () => 0); (() => { ${churn} })();`) > withFrame + 2000);
  });

  it('reuse the code of a text that comes again', () => {
    const hitsOf = (count) => statsOf(`for (let i = 0; i < ${count}; i++) (0, eval)('1 + 1');`).stubHits;
    assert.equal(hitsOf(400), hitsOf(200));
  });

  it('throw and make errors without the compiler or Node, until a stack is read', () => {
    const program = (count, use) => `function fail(depth) { if (depth === 0) throw new Error('x'); fail(depth - 1); }
      for (let i = 0; i < ${count}; i++) try { fail(3); } catch (error) { error.${use}; }`;
    const [few, many] = [200, 400].map((count) => statsOf(program(count, 'message')));
    assert.deepEqual(
      [many.throws - few.throws, many.calls.host - few.calls.host, many.unwinds - few.unwinds],
      [200, 0, 0],
    );
    assert.ok(few.unwinds > 0);
    assert.equal(statsOf(program(200, 'stack')).calls.hostByName.resolveTrace, 200);
  });

  it('promote a function by its own runs, however many others have run', () => {
    const loop = 'function f(x) { return x * 2 + 1; } for (let i = 0; i < 3000; i++) f(i);';
    const others = Array.from({ length: 250 }, () => '(function () {})();').join('');
    const testsOf = (code) => statsOf(code).typeTests.total;
    assert.equal(testsOf(others + loop) - testsOf(`${others} 0`), testsOf(loop) - testsOf('0'));
  });
});
