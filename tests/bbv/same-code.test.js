'use strict';
// What --stats, --dump-asm and --perf-map describe is what a plain run executes.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { runCommandLine, TextOutput } = require('../../bin/bundle').loadBundle().exports;
const { Assets, PROFILES } = require('../../src/engine/assets');
const { run, useScratchFolder } = require('../support/lazuli');
const { assertSameLessCounters } = require('./listings');

const ROOT = path.join(__dirname, '../..');
const EXAMPLES = fs.readdirSync(`${ROOT}/examples`).filter((name) => name.endsWith('.js'));

function listing(...args) {
  const { status, stdout, stderr } = run('--seed', '1', ...args);
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stdout, /\(bad\)/);
  return stdout;
}

function compare(...args) {
  const { instructions, counters } = assertSameLessCounters(listing(...args), listing('--stats', ...args));
  assert.ok(counters > instructions / 50, `${counters} counters among ${instructions} instructions`);
}

describe('a counted run', () => {
  const scratch = useScratchFolder();

  for (const file of [...EXAMPLES.map((name) => `examples/${name}`), 'tests/programs/packages/semver.js']) {
    it(`emits the code of a plain one, less the counters, for ${file} and all the library`, () =>
      compare('--dump-asm=*', `${ROOT}/${file}`));
  }

  for (const preset of ['baseline', 'analysis', 'oracle', 'eager', 'thesis']) {
    it(`does so under ${preset}`, () =>
      compare('--dump-asm=*', '--preset', preset, `${ROOT}/tests/programs/versioning/return-type-changes.js`));
  }

  it('does so for coroutines and jump tables', () => {
    for (const name of ['generators', 'tokenizer']) compare('--dump-asm', `${ROOT}/bench/${name}.js`);
  });

  it('gives each function the size that it has in a plain one', () => {
    const sizesWith = (...flags) => {
      let sizes;
      const watch = ({ compiler, functions }, runProgram) => {
        const status = runProgram();
        sizes = JSON.parse(compiler.measuredFunctions()).map((fn) => [
          functions.ofId(fn.functionId).name,
          fn.inlineBytes,
          fn.outlinedBytes,
        ]);
        return status;
      };
      const outputs = { stdout: new TextOutput(), stderr: new TextOutput() };
      runCommandLine([...flags, '--fresh-library', `${ROOT}/examples/shapes.js`], outputs, 0, { watch });
      return sizes;
    };
    const plain = sizesWith();
    assert.ok(plain.length > 5);
    assert.deepEqual(sizesWith('--stats'), plain);
  });

  it('is told apart from a run with other code', () => {
    const file = `${ROOT}/examples/sum.js`;
    const other = listing('--dump-asm', '--stats', '--disable', 'overflow-removal', file);
    assert.throws(() => assertSameLessCounters(listing('--dump-asm', file), other), assert.AssertionError);
  });

  it('starts from the heap that a plain one does', () => {
    const assets = new Assets(`${ROOT}/dist`);
    for (const profile of Object.keys(PROFILES)) {
      assert.ok(Buffer.from(assets.image(profile, true).heap).equals(assets.image(profile, false).heap), profile);
    }
  });

  it('starts from the precompiled library unless told not to, and says which', () => {
    const statsWith = (...flags) => {
      run(`--stats=${scratch('stats.json')}`, ...flags, `${ROOT}/examples/shapes.js`);
      return JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8'));
    };
    const [plain, fresh, other] = [statsWith(), statsWith('--fresh-library'), statsWith('--maxvers', '3')];
    assert.deepEqual(
      [plain, fresh, other].map(({ options }) => options.freshLibrary),
      [false, true, true],
    );
    assert.deepEqual(
      [plain, fresh, other].map(({ code }) => code.precompiled.inlineBytes > 0),
      [true, false, false],
    );
    assert.ok(plain.code.library.inlineBytes < fresh.code.library.inlineBytes / 2);
    assert.equal(plain.code.program.inlineBytes + plain.code.library.inlineBytes, plain.code.inlineBytes);
  });

  it('books no time in Node for unwinding, and the parsing of eval as parsing', () => {
    // Each reading of this clock is a millisecond after the last, so a phase's time is how often it was entered.
    const { uptime } = process;
    const entries = (code) => {
      let readings = 0;
      process.uptime = () => readings++ / 1000;
      try {
        run(`--stats=${scratch('stats.json')}`, '--compiler', 'node', '--preset', 'thesis', '-e', code);
      } finally {
        process.uptime = uptime;
      }
      return JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8')).timeMs;
    };
    const throwing = (count) =>
      entries(`function f() { throw 1; } for (let i = 0; i < ${count}; i++) try { f(); } catch {}`);
    const [few, many] = [100, 1100].map(throwing);
    assert.equal(many.compile, few.compile);
    assert.equal(many.host, few.host);
    assert.equal(entries('eval("1"); eval("2")').parse, entries('0').parse + 2);
  });
});

describe('a listing', () => {
  it('has the precompiled functions, with their notes and their IR', () => {
    assert.match(listing('--dump-asm=getByName', '-e', '0'), /^function getByName[^]*; entry: [^]*\bret\b/);
    assert.match(listing('--dump-ir=getByName', '-e', '0'), /^function getByName[^]*\breturn\b/);
  });

  it("has the program's function alone if the library has one of the same name", () => {
    for (const flag of ['--dump-asm=getByName', '--dump-ir=getByName']) {
      const titles = listing(flag, '-e', 'function getByName() {} getByName()').match(/^function [^,\n]*/gm);
      assert.deepEqual(new Set(titles), new Set(['function getByName ([eval]:1:1)']));
    }
  });

  it('shows what a patch has overwritten, and data as data', () => {
    const program = `
      var step = 1;
      function f(i) { switch (i) { ${Array.from({ length: 20 }, (_, n) => `case ${n * 2}: return ${n};`).join(' ')} } return i * 0.3 + step; }
      for (var i = 0; i < 99; i++) { f(i); if (i === 50) step = 'a'; }`;
    const text = listing('--dump-asm=f', '-e', program);
    assert.match(text, /^([\da-f]{8}) {2}jmp \S+\n(?: +; .*\n)*? +; overwritten: \1 /m);
    assert.match(text, /bytes of data at \S+ the double 0\.3\n/);
    assert.match(text, /bytes of data at \S+ a jump table of 39 cases\n/);
  });

  it('for perf has the precompiled functions, and no two symbols at one address', () => {
    const map = `/tmp/perf-${process.pid}.map`;
    run('--perf-map', `${ROOT}/examples/shapes.js`);
    const rows = fs
      .readFileSync(map, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(' '));
    fs.rmSync(map);
    assert.ok(rows.some(([, , name]) => name === 'getByName'));
    const ranges = rows.map((row) => row.map((number) => parseInt(number, 16))).sort(([a], [b]) => a - b);
    assert.ok(ranges.slice(1).every(([start], index) => start >= ranges[index][0] + ranges[index][1]));
  });
});
