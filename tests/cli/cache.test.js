'use strict';
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { Engine } = require('lazuli');
const { COMMAND, run, useScratchFolder } = require('../support/lazuli');

describe('--cache', () => {
  const scratch = useScratchFolder();
  let count = 0;
  let cache;
  beforeEach(() => (cache = scratch(`cache-${count++}`)));

  const entries = () => fs.readdirSync(cache).map((name) => path.join(cache, name));
  /** An entry is replaced whenever it is written. */
  const inodes = () => entries().map((file) => fs.statSync(file).ino);

  function prints(expected, ...args) {
    assert.deepEqual(run('--cache', cache, '--verify', ...args), { status: 0, stdout: `${expected}\n`, stderr: '' });
  }

  it('writes nothing in a run that learns nothing', () => {
    scratch('half.cjs', 'exports.half = (x) => x / 2');
    const main = scratch('halve.mjs', 'import { half } from "./half.cjs"; console.log(half(Function("return 9")()))');
    prints('4.5', main);
    const before = inodes();
    assert.equal(before.length, 3);
    prints('4.5', main);
    assert.deepEqual(inodes(), before);
  });

  it('lowers a function that the entry lacks, with the same variables, and keeps it', () => {
    const counter = scratch(
      'counter.js',
      `var counter = (() => {
        let count = 1;
        return { read: () => count + count, spoil() { count = 'a'; }, run: (code) => eval(code) };
      })();
      function sum() { let total; for (let i = 0; i < 50000; i++) total = counter.read(); return total; }`,
    );
    prints('2', counter, '-p', 'sum()');
    const [entry] = entries().sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
    const { size } = fs.statSync(entry);
    for (let round = 0; round < 2; round++) {
      prints('2aa', counter, '-p', 'sum() + (counter.spoil(), sum())');
      prints('3', counter, '-p', 'sum() + (counter.run("count = 0.5"), sum())');
    }
    assert.ok(fs.statSync(entry).size > size);
  });

  it('leaves cold a function that did not repay its promotion, until it runs more often', () => {
    const file = scratch(
      'tiers.js',
      `function step(x) { return (x * 3 + 1) % 7; }
      function repeat(count) { let x = 0; while (count-- > 0) x = step(x); return x; }`,
    );
    const typeTests = (count) => {
      assert.equal(run('--cache', cache, `--stats=${scratch('stats.json')}`, file, '-e', `repeat(${count})`).status, 0);
      return JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8')).typeTests.total;
    };
    const first = typeTests(1000);
    assert.ok(typeTests(1000) > first + 1000);
    const longer = typeTests(1000000);
    assert.ok(longer < 100000);
    assert.ok(typeTests(1000000) < longer / 2);
  });

  it('links a module afresh when what it imports has changed or moved', () => {
    const main = scratch('main.mjs', 'import { a, b } from "./values.mjs"; print(a, (() => b)())');
    scratch('other.mjs', 'export const pad = 0, b = 6');
    for (const [values, expected] of [
      ['const a = 1; export { a, a as b }', '1 1'],
      ['export const a = 2, b = 3', '2 3'],
      ['export let b = 4; export var a; b++', 'undefined 5'],
      ['export { b } from "./other.mjs"; export const a = 7', '7 6'],
      ['export { b, pad as a } from "./other.mjs"', '0 6'],
      ['export { b } from "./other.mjs"; export const a = 7', '7 6'],
    ]) {
      scratch('values.mjs', values);
      prints(expected, main);
      prints(expected, scratch('first.mjs', 'import "./other.mjs"; import "./main.mjs"'));
    }
  });

  it('keeps apart two files with one text', () => {
    const text = 'let n = 0; export const next = () => ++n + import.meta.url.at(-7), near = () => import("./v.mjs")';
    for (const folder of ['p', 'q']) {
      fs.mkdirSync(scratch(folder));
      scratch(`${folder}/m.mjs`, text);
      scratch(`${folder}/v.mjs`, `export default '${folder}'`);
    }
    const main = scratch(
      'both.mjs',
      `import * as p from './p/m.mjs'; import * as q from './q/m.mjs';
      print(p.next(), p.next(), q.next(), (await p.near()).default, (await q.near()).default)`,
    );
    for (let round = 0; round < 2; round++) prints('1p 2p 1q p q', main);
  });

  it('tells apart texts that differ only in a lone surrogate, or in how they are parsed', () => {
    const code = 'print(["\\ud800", "\\ud801"].map((unit) => (0, eval)(`"${unit}"`).charCodeAt(0)), typeof this)';
    for (let round = 0; round < 2; round++) {
      prints('55296,55297 object', '-e', code);
      prints('55296,55297 undefined', '--module', '-e', code);
      prints('1', scratch('typed.ts', 'print(1 as number)'));
      assert.equal(run('--cache', cache, scratch('typed.js', 'print(1 as number)')).status, 1);
    }
  });

  it('reports errors as a run without it does', () => {
    for (const text of ['let a;\nlet a;', 'function f() {\n  null.x;\n}\nf();', 'import { x } from "node:os";']) {
      const file = scratch('faulty.js', text);
      const expected = run(file);
      assert.equal(expected.status, 1);
      for (let round = 0; round < 2; round++) assert.deepEqual(run('--cache', cache, file), expected);
    }
  });

  it('ignores and replaces an entry that is damaged or foreign', () => {
    prints('other', '-p', '"other"');
    const foreign = fs.readFileSync(entries()[0]);
    fs.rmSync(cache, { recursive: true });
    prints('42', '-p', '6 * 7');
    const [entry] = entries();
    const good = fs.readFileSync(entry);
    const flipped = [0, 33, good.length >> 1, good.length - 1].map((at) => good.map((byte, i) => byte ^ (i === at)));
    const truncated = [0, 10, 32, good.length - 1].map((length) => good.subarray(0, length));
    for (const bytes of [foreign, 'not an entry', Buffer.concat([good, good]), ...flipped, ...truncated]) {
      fs.writeFileSync(entry, bytes);
      prints('42', '-p', '6 * 7');
      assert.deepEqual(fs.readFileSync(entry), good);
    }
  });

  it('runs on where it cannot write, and leaves nothing behind', () => {
    prints('1', '-p', '1');
    const [entry] = entries();
    fs.rmSync(entry);
    fs.mkdirSync(entry);
    prints('1', '-p', '1');
    assert.deepEqual(entries(), [entry]);
    const file = scratch('plain-file', 'text');
    for (cache of [file, `${file}/below`]) prints('1', '-p', '1');
  });

  it('serves runs that share a directory at once', async () => {
    const file = scratch('shared.js', 'print([() => 0, () => 1, () => 2][process.argv[2]]())');
    const start = (n) => promisify(execFile)(process.execPath, [COMMAND, '--cache', cache, file, '--', n]);
    const runs = await Promise.all(['0', '1', '2'].map(start));
    assert.equal(runs.map(({ stdout }) => stdout).join(''), '0\n1\n2\n');
    assert.equal(entries().length, 1);
  });

  it('is written when a program exits early', () => {
    assert.equal(run('--cache', cache, '-e', 'process.exit(7)').status, 7);
    assert.equal(entries().length, 1);
  });

  it('is an option of an Engine', () => {
    for (let round = 0; round < 2; round++) {
      const engine = new Engine({ cache });
      engine.evaluate('function twice(x) { return 2 * x; }');
      assert.equal(engine.call('twice', 21), 42);
      engine.dispose();
      assert.equal(entries().length, 1);
    }
    assert.throws(() => new Engine({ cache: 1 }), /cache must be the path of a directory/);
    assert.match(run('--cache=', '-e', '0').stderr, /--cache must be the path of a directory/);
  });
});
