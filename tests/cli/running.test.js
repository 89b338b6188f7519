'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { version } = require('../../package.json');
const { COMMAND, PRESETS, run, spawn, useScratchFolder } = require('../support/lazuli');

const success = (stdout) => ({ status: 0, stdout, stderr: '' });

describe('the command', () => {
  const scratch = useScratchFolder();

  it('runs code, and prints its result with -p', () => {
    assert.deepEqual(run('-e', 'print(1, "a", [2, 3]); 7'), success('1 a 2,3\n'));
    assert.deepEqual(run('-p', '6 * 7'), success('42\n'));
    assert.deepEqual(run('-p', '-1'), success('-1\n'));
  });

  it('runs files in order in one global scope', () => {
    const files = [scratch('a.js', 'var a = 1; let b = 2;'), scratch('b.js', 'print(globalThis.a, b)')];
    assert.deepEqual(run(...files), success('1 2\n'));
  });

  it('runs standard input', () => {
    assert.deepEqual(spawn(['-'], { input: 'print(1)' }), success('1\n'));
    assert.deepEqual(spawn([], { input: 'print(2)' }), success('2\n'));
  });

  it('tells modules from scripts', () => {
    assert.deepEqual(run(scratch('a.mjs', 'print(this)')), success('undefined\n'));
    assert.deepEqual(run(scratch('await.js', 'print(await 1)')), success('1\n'));
    assert.deepEqual(run('--module', '-e', 'print(this)'), success('undefined\n'));
  });

  it('passes on the arguments after --', () => {
    const file = scratch('argv.js', 'print(process.argv.slice(2).join("|"))');
    assert.deepEqual(run(file, '--', '--stats', 'b c'), success('--stats|b c\n'));
  });

  it('has load and read', () => {
    const file = JSON.stringify(scratch('loaded.js', 'var x = 4; x + 1'));
    assert.deepEqual(run('-e', `print(load(${file}), x, read(${file}))`), success('5 4 var x = 4; x + 1\n'));
    assert.match(run('-e', 'try { load("absent.js") } catch (e) { print(e) }').stdout, /^Error: cannot read absent.js/);
  });

  it('leaves out the shell under --bare and --test262', () => {
    const probe = 'print(typeof load, typeof console, typeof process, typeof require, typeof $262)';
    assert.deepEqual(run('--bare', '-e', probe), success('undefined undefined undefined undefined undefined\n'));
    assert.deepEqual(run('--test262', '-e', probe), success('undefined undefined undefined undefined object\n'));
    assert.deepEqual(run('--test262', '-e', '$262.evalScript("let x = 1"); $262.gc(); print(x)'), success('1\n'));
  });

  it('seeds Math.random', () => {
    const [first, again, other] = ['1', '1', '2'].map((seed) => run('--seed', seed, '-p', 'Math.random()').stdout);
    assert.equal(first, again);
    assert.notEqual(first, other);
  });

  it('shows its version and help', () => {
    assert.deepEqual(run('--version'), success(`${version}\n`));
    const { stdout } = run('--help');
    for (const name of [...Object.keys(PRESETS), ...PRESETS.full.switches])
      assert.ok(stdout.includes(`  ${name} `), name);
  });

  it("passes locales on to an array's elements as Node does, in a bare realm too", () => {
    const program = "[{ toLocaleString: (...given) => given.length }].toLocaleString('de', {})";
    assert.deepEqual([run('-p', program).stdout, run('--bare', '-p', program).stdout], ['2\n', '2\n']);
  });

  it('keeps the order of what goes to its two outputs', () => {
    const program = 'for (let i = 0; i < 500; i++) print(i); throw 1';
    const { stdout } = spawnSync('sh', ['-c', '"$0" -e "$1" 2>&1', COMMAND, program], { encoding: 'utf8' });
    assert.match(stdout, /^0\n[^]*\n499\n\[eval\]/);
  });

  it('ends quietly when its pipe closes', () => {
    const script = 'set -o pipefail; "$0" -e "for (;;) print(1)" | head -n 1';
    const { status, stdout, stderr } = spawnSync('bash', ['-c', script, COMMAND], { encoding: 'utf8' });
    assert.deepEqual({ status, stdout, stderr }, success('1\n'));
  });

  describe('with files as people save them', () => {
    const text = '#!/usr/bin/env lazuli\nprint(`é\n😀\ufffd`)\n';
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const variants = {
      'a shebang line': text,
      'a byte-order mark': `\ufeff${text}`,
      CRLF: text.replaceAll('\n', '\r\n'),
      'little-endian UTF-16': utf16,
      'big-endian UTF-16': Buffer.from(utf16).swap16(),
    };
    for (const [name, content] of Object.entries(variants)) {
      it(`accepts ${name}`, () => assert.deepEqual(run(scratch('saved.js', content)), success('é\n😀\ufffd\n')));
    }

    it('says where a file is not UTF-8', () => {
      const { status, stderr } = run(scratch('latin.js', Buffer.from('1;\n"caf\xe9"', 'latin1')));
      assert.equal(status, 2);
      assert.match(stderr, /latin.js: it is not UTF-8 \(byte 0xe9 at line 2, column 5\)/);
    });
  });

  describe('with reports', () => {
    const program = 'function twice(x) { return x + x; } twice(1); twice("a");';

    it('counts into a table', () => {
      assert.match(run('--stats', '-e', program).stderr, /^type tests +[\d,]+$/m);
    });

    it('counts into JSON whose phases fit in the time of the run', () => {
      const file = scratch('stats.json');
      const start = performance.now();
      assert.deepEqual(run(`--stats=${file}`, '--preset', 'intra', '--maxvers', 'inf', '-e', program), success(''));
      const elapsed = performance.now() - start;
      const { options, typeTests, timeMs } = JSON.parse(fs.readFileSync(file, 'utf8'));
      assert.deepEqual([options.preset, options.maxvers], ['intra', 'inf']);
      assert.ok(typeTests.byKind.int32 > 0 && typeTests.byKind.string > 0);
      for (const phase of ['startup', 'parse', 'lower', 'compile', 'execute']) assert.ok(timeMs[phase] > 0, phase);
      assert.ok(timeMs.total <= elapsed, `${timeMs.total} of ${elapsed} ms`);
    });

    it('lists the IR and the machine code of a function', () => {
      assert.match(run('--dump-ir=twice', '-e', program).stdout, /^function twice \(\[eval\]:1:1\)\n[^]*return/);
      assert.match(run('--dump-asm=twice', '-e', program).stdout, /^function twice [^]*; [^]*\bret\b/);
    });

    it('lists the graphs of a function after each pass, once it has run as often as it was told to', () => {
      const loop = 'function mix(n) { for (var i = 0, h = 0; i < n; i++) h = (h * 31 + i) | 0; return h; } mix(9000)';
      const graphs = (runs) => run('--hot-after', '9', '--optimise-after', runs, '--dump-graph=mix', '-e', loop).stdout;
      assert.match(graphs('500'), /^function mix .*, after building\n[^]*= phi [^]*, after register-allocation\n/);
      assert.doesNotMatch(graphs('50000'), /after building/);
    });

    it('names the functions that it could have listed', () => {
      const { status, stderr } = run('--dump-asm=thrice', '-e', program);
      assert.equal(status, 2);
      assert.match(stderr, /'thrice'.*twice/);
    });

    it('writes a map for perf', () => {
      const map = `/tmp/perf-${process.pid}.map`;
      run('--perf-map', '-e', program);
      assert.match(fs.readFileSync(map, 'utf8'), /^[0-9a-f]+ [0-9a-f]+ twice /m);
      fs.rmSync(map);
    });
  });
});
