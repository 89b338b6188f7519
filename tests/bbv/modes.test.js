'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { Engine } = require('lazuli');
const { rehearsed, Shell, TextOutput } = require('../../bin/bundle').loadBundle().exports;
const { run, spawn, useScratchFolder } = require('../support/lazuli');
const { growth, statsOf } = require('./support');

const loop =
  (body, start = '') =>
  (count) =>
    `(function (x, y) { ${start}; for (var i = 0; i < ${count}; i++) { ${body} } })(1, 2)`;

describe('the analysis', () => {
  /** Beyond the loop's own, whose counter may overflow and so is an int32 or a double. */
  function testsPerTurn(preset, body, start) {
    const tests = (program) => growth(program, [100, 200], { preset }, (stats) => stats.typeTests.total) / 100;
    return tests(loop(body, start)) - tests(loop(''));
  }

  it('follows types through operators and round a loop', () => {
    assert.equal(testsPerTurn('baseline', 'z = (z ^ 5) << 1', 'var z = 0'), 2);
    assert.equal(testsPerTurn('analysis', 'z = (z ^ 5) << 1', 'var z = 0'), 0);
    assert.equal(testsPerTurn('analysis', 'z = z * 0.5 + 1', 'var z = 0.5'), 0);
  });

  it('learns from tests', () => {
    assert.equal(
      testsPerTurn('analysis', 'z = x.length', 'x = String(x); if (typeof x !== "string") return; var z'),
      0,
    );
  });

  it('loses what versioning keeps, where paths meet', () => {
    const program = ['z = z ^ 1', 'var z = x > 0 ? 1 : 0.5'];
    assert.equal(testsPerTurn('analysis', ...program), 1);
    assert.equal(testsPerTurn('intra', ...program), 0);
  });

  it('knows nothing of arguments', () => assert.equal(testsPerTurn('analysis', 'x | 0'), 1));
});

describe('eager versioning', () => {
  const PROGRAM = 'function pick(x) { return x < 0 ? -x * 2 : x + 1; }';

  it('makes more code than lazy versioning', () => {
    const bytes = (preset) => statsOf(`${PROGRAM} pick(1)`, { preset }).code.inlineBytes;
    assert.ok(bytes('eager') > 2 * bytes('intra'));
  });

  it('has compiled the paths that no call has taken', () => {
    const program = (last) => `${PROGRAM} for (var x of [1, 2, null, ${last}]) if (x !== null) pick(x)`;
    const hits = (preset) => growth(program, [3, -0.5], { preset }, (stats) => stats.stubHits);
    assert.equal(hits('eager'), 0);
    assert.ok(hits('intra') > 0);
  });
});

describe('the oracle', () => {
  const scratch = useScratchFolder();
  /** Hot on int32s, and then given whatever `late` is. */
  const adding = (late) =>
    `function add(a) { return a + 1; } for (var i = 0; i < 100; i++) add(i); print(add(${late}), add(1));`;

  function typeTests(code) {
    const { status, stderr } = run('--preset', 'oracle', `--stats=${scratch('stats.json')}`, '-e', code);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8')).typeTests.total;
  }

  it('leaves out the tests that had one outcome, and keeps the others', () => {
    const perTurn = (program) => (typeTests(program(300)) - typeTests(program(100))) / 200;
    assert.equal(perTurn(loop('x = x + y & 7')), 0);
    assert.equal(perTurn(loop('x = (i & 1 ? 1 : 0.5) + 1')), 1);
  });

  it('prints once, and ends as the program does', () => {
    const thrown = run('--preset', 'oracle', '-e', 'print(1); console.error(2); null.x');
    assert.deepEqual([thrown.status, thrown.stdout], [1, '1\n']);
    assert.match(thrown.stderr, /^2\n\[eval\]:1[^]*TypeError/);
    assert.equal(run('--preset', 'oracle', '-e', 'process.exit(7)').status, 7);
    assert.equal(run('--preset', 'oracle', '--timeout', '200', '-e', 'for (;;);').status, 124);
  });

  it('gives the second run the same random numbers and clock readings', () => {
    const source = 'Math.random() * 1e9 ^ Date.now() ^ performance.now() * 1e3';
    const tests = Array.from({ length: 12 }, (_, bit) => `print((bits >> ${bit} & 1 ? 'a' : 1) + 1);`);
    const { stdout, stderr } = run('--preset', 'oracle', '-e', `var bits = ${source}; ${tests.join('')}`);
    assert.match(stdout, /^((a1|2)\n){12}$/);
    assert.equal(stderr, '');
  });

  it('puts its tests back when a file has changed between the runs', () => {
    for (const late of ['JSON.parse(read(FILE))', 'load(FILE)']) {
      const file = scratch('input.js', '123');
      const source = { name: 'main.js', text: adding(late.replace('FILE', JSON.stringify(file))) };
      const program = (shell) => shell.run(() => shell.runSource(source, false));
      const [stdout, stderr] = [new TextOutput(), new TextOutput()];
      const shell = new Shell(rehearsed({ engine: { preset: 'oracle' }, profile: 'shell', stdout, stderr }, program));
      scratch('input.js', '"a"');
      program(shell);
      shell.dispose();
      assert.equal(stdout.text, 'a1 2\n');
      assert.match(stderr.text, /input differs/);
    }
  });

  it('writes a file only once', () => {
    const file = JSON.stringify(scratch('log.txt'));
    const late = `(require('fs').appendFileSync(${file}, 'x'), read(${file}))`;
    const { stdout, stderr } = run('--preset', 'oracle', '-e', adding(late));
    assert.equal(stdout, 'x1 2\n');
    assert.match(stderr, /no tests from here on, because it calls fs\.\w+/);
  });

  it('leaves standard input to the second run', () => {
    const { stdout } = spawn(['--preset', 'oracle', '-e', adding('require("fs").readFileSync(0, "utf8")')], {
      input: 'in',
    });
    assert.equal(stdout, 'in1 2\n');
  });

  it('puts its tests back before a collection', () => {
    const churn = '(() => { for (var n = 0, kept; n < 1e6; n++) kept = [n, {}]; return "late"; })()';
    const { stdout, stderr } = run('--preset', 'oracle', '--max-heap', '16', '-e', adding(churn));
    assert.equal(stdout, 'late1 2\n');
    assert.match(stderr, /garbage collection/);
  });

  it('is refused where a program cannot be run twice', () => {
    assert.throws(() => new Engine({ preset: 'oracle' }), /preset oracle runs a whole program twice/);
    const { status, stderr } = run('--preset', 'oracle', '-i');
    assert.equal(status, 2);
    assert.match(stderr, /--preset oracle runs a whole program twice/);
  });
});
