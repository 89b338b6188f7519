'use strict';
// What the three reports share: their outputs, options given twice, and what they say of how they were made.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { parse } = require('csv-parse/sync');
const { spawn, useScratchFolder } = require('../support/lazuli');
const { assertRefused, REASONS } = require('./support');

describe("the reports' options", () => {
  const scratch = useScratchFolder();
  const read = (name) => fs.readFileSync(scratch(name), 'utf8');
  const outputs = (...names) => names.flatMap((name) => ['--output', name]);
  function run(...args) {
    const result = spawn(args, { cwd: scratch('.'), maxBuffer: Infinity });
    assert.equal(result.status, 0, result.stderr);
    return result;
  }

  it('writes every output from one set of runs, and says in each that the library was compiled afresh', () => {
    const program = scratch('tally.js', 'require("fs").appendFileSync("runs", "x")');
    for (const args of [['experiment', '--presets', 'full'], ['size']]) {
      scratch('runs', '');
      const { stdout } = run(...args, program, ...outputs('a.json', 'a.CSV', '-', 'a.html', 'a.txt', './a.json'));
      assert.equal(read('runs'), 'x');
      assert.equal(JSON.parse(read('a.json')).provenance.freshLibrary, true);
      assert.equal(parse(read('a.CSV'), { columns: true })[0].freshLibrary, 'true');
      assert.match(read('a.html'), /^<!doctype html>/);
      assert.match(stdout, /library was compiled afresh/);
      assert.equal(read('a.txt'), stdout);
    }
  });

  it('writes the explain page to every output', () => {
    const { stdout, stderr } = run('explain', REASONS, ...outputs('one.html', '-', 'two.html'));
    assert.deepEqual([read('one.html'), read('two.html')], [stdout, stdout]);
    assert.match(stderr, /library was compiled afresh[^]*Wrote one\.html\nWrote two\.html/);
  });

  it('applies --format to a lone output, and among several to those without an extension of their own', () => {
    run('size', REASONS, '--format', 'json', ...outputs('lone.csv'));
    assert.equal(JSON.parse(read('lone.csv')).version, 1);
    const { stdout } = run('size', REASONS, '--format', 'json', ...outputs('b.csv', '-'));
    assert.equal(JSON.parse(stdout).functions.length, parse(read('b.csv'), { columns: true }).length);
    const { stderr } = run('size', REASONS, '--format', 'json', ...outputs('c.csv', 'c.html'));
    assert.match(stderr, /warning: --format json is not used/);
  });

  it('checks every output before it runs anything, and leaves no file behind', () => {
    const program = scratch('marks.js', `require("fs").writeFileSync(${JSON.stringify(scratch('ran'))}, "")`);
    fs.symlinkSync(scratch('old.json', 'old'), scratch('link.csv'));
    const refusals = {
      'no/such.json': /no such file/,
      'marks.js/x.json': /not a directory/,
      'folder/': /directory/,
      'link.csv': /same file as .*old\.json/,
    };
    for (const [name, message] of Object.entries(refusals)) {
      const paths = [scratch('new.json'), scratch('old.json'), `${scratch('.')}/${name}`, scratch('last.json')];
      assertRefused(['experiment', program, ...outputs(...paths)], message);
    }
    assert.deepEqual([fs.existsSync(scratch('ran')), fs.existsSync(scratch('new.json'))], [false, false]);
    assert.equal(read('old.json'), 'old');
  });

  it('writes the other outputs when one fails after the runs', () => {
    fs.mkdirSync(scratch('doomed'));
    const program = scratch('removes.js', 'require("fs").rmdirSync("doomed")');
    const { status, stderr } = spawn(['size', program, ...outputs('doomed/a.json', 'kept.json')], {
      cwd: scratch('.'),
    });
    assert.deepEqual([status, JSON.parse(read('kept.json')).version], [2, 1]);
    assert.match(stderr, /cannot write doomed\/a\.json/);
  });

  it('joins the lists of an option that is given twice', () => {
    const args = ['--presets', 'intra', '--presets', 'entry', '--maxvers', '1', '--maxvers', '2', '--format', 'json'];
    const { stdout, stderr } = run('experiment', scratch('one.js', '1'), ...args);
    assert.deepEqual(
      JSON.parse(stdout).summary.configurations.map(({ label }) => label),
      ['intra/1', 'intra/2', 'entry/1', 'entry/2'],
    );
    assert.doesNotMatch(stderr, /warning/);
  });

  it('warns of each value that it does not use', () => {
    const args = [
      '--against',
      'intra',
      '--against',
      'baseline',
      '--maxvers',
      '1',
      '--maxvers',
      '2',
      '--top=5',
      '--top=5',
    ];
    const { stdout, stderr } = run('size', REASONS, ...args);
    assert.match(stdout, /under full, limit 2; against baseline, limit 0\n/);
    assert.deepEqual(stderr.trimEnd().split('\n'), [
      'lazuli: warning: --against takes one value: using baseline, not intra',
      'lazuli: warning: --maxvers takes one value: using 2, not 1',
    ]);
    assert.match(run('experiment', REASONS, '--presets=baseline', '--maxvers=3').stderr, /--maxvers is not used/);
  });

  it('ranks the places of every function that is named', () => {
    const names = ['mix', 'nope', 'bump'].flatMap((name) => ['--function', name]);
    const { stdout, stderr } = run('explain', REASONS, '--preset', 'intra', ...names);
    for (const name of [/\d +Box\.mix /, /\d +bump /]) assert.match(stdout, name);
    assert.doesNotMatch(stdout, /sumElements/);
    assert.match(stderr, /warning: no function named 'nope' has run/);
  });

  it('names the reference in full, and warns in every format when a flag has altered it', () => {
    const flags = ['--presets', 'baseline,shapes', '--enable', 'typed-globals', '--disable', 'typed-shapes'];
    const { stdout, stderr } = run('experiment', REASONS, ...flags, ...outputs('-', 'r.json', 'r.csv'));
    const name = 'baseline, limit 0, with typed-globals';
    const { summary, runs } = JSON.parse(read('r.json'));
    const [row] = parse(read('r.csv'), { columns: true });
    const reference = { preset: 'baseline', maxvers: 0, enabled: ['typed-globals'], disabled: [], name };
    assert.deepEqual([summary.reference, summary.referenceConfiguration], ['baseline', reference]);
    assert.deepEqual([runs[1].enabled, runs[1].disabled, row.reference], [[], ['typed-shapes'], name]);
    assert.ok(stdout.includes(`1 program, against ${name}\n`));
    assert.match(stdout, /shapes ran as shapes, limit 5, without typed-shapes/);
    for (const text of [stdout, stderr, summary.warning, row.referenceWarning]) {
      assert.ok(text.includes(`--enable changed the reference too: every figure is against ${name}`), text);
    }
  });

  it('warns only if the reference itself has changed', () => {
    const under = (presets) => run('experiment', REASONS, '--presets', presets, '--disable', 'continuations').stderr;
    assert.doesNotMatch(under('baseline,thesis'), /warning/);
    assert.match(under('thesis,intra'), /--disable changed the reference .* thesis, limit 5, without continuations/);
  });

  it('names the switches that size and explain ran with', () => {
    const flags = ['--preset', 'intra', '--enable', 'typed-shapes'];
    const size = run('size', REASONS, ...flags, '--against', 'intra', ...outputs('-', 's.json')).stdout;
    const { enabled, against } = JSON.parse(read('s.json'));
    assert.match(size, /under intra, limit 5, with typed-shapes; against intra, limit 5\n/);
    assert.deepEqual([enabled, against.enabled], [['typed-shapes'], []]);
    assert.match(run('explain', REASONS, ...flags).stdout, /under intra, limit 5, with typed-shapes\n/);
  });
});
