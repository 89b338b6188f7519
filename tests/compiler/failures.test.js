'use strict';
// How the compiler on Lazuli fails.
const assert = require('node:assert/strict');
const { spawn: start, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { Engine, OutOfMemoryError, TimeoutError } = require('../..');
const { runCommandLine, Shell, TextOutput } = require('../../bin/bundle').loadBundle().exports;
const { run, spawn, useScratchFolder } = require('../support/lazuli');

const ROOT = path.join(__dirname, '../..');
/** Nearly all of its time is the compiler's. */
const COMPILING = `for (var n = 0; ; n++) if (Function('o', 'o.a += o.b;'.repeat(40) + 'return o.a + ' + n)({ a: 0, b: 1 }) !== 40 + n) throw n;`;
const CHECK = `Function('a', 'return a.map((x) => x * ' + n + ' / n).join()')([1, 2])`;

describe('the compiler on Lazuli', () => {
  const nests = {
    brackets: `'['.repeat(2e5) + ']'.repeat(2e5)`,
    blocks: `'{'.repeat(2e5) + '}'.repeat(2e5)`,
    arrows: `'a => '.repeat(2e5) + 0`,
    operators: `'!'.repeat(1e6) + 0`,
    templates: `'\`\${'.repeat(2e5) + 0 + '}\`'.repeat(2e5)`,
  };
  for (const [name, text] of Object.entries(nests)) {
    it(`refuses ${name} that are nested too deeply, and goes on`, () => {
      const { stdout } = run('-p', `try { eval(${text}); } catch (error) { print(error); } eval('6 * 7')`);
      assert.match(stdout, /^SyntaxError: .*nested too deeply.*\n42\n$/);
    });
  }

  const tooMuchCode = {
    'functions kept without end': `for (let n = 0, all = []; ; n++) (all[n] = Function('o', 'o.a += o.b;'.repeat(40) + n))({});`,
    'one huge text': `eval('[' + 'a,'.repeat(5e6) + ']')`,
  };
  for (const [name, code] of Object.entries(tooMuchCode)) {
    it(`runs out of memory for ${name}`, () => {
      const { status, stdout, stderr } = spawn([
        '--max-compiler-heap',
        '48',
        '-e',
        `print('before'); try { ${code} } catch {}`,
      ]);
      assert.deepEqual([status, stdout], [3, 'before\n']);
      assert.match(stderr, /^lazuli: Out of memory.*compiler's heap of 48 MB\n$/);
    });
  }

  it('retires an engine whose compiler is out of memory, and no other', () => {
    const [full, other] = [new Engine({ maxCompilerHeapMb: 24 }), new Engine()];
    assert.throws(() => full.evaluate(`[${'a,'.repeat(2e6)}]`), OutOfMemoryError);
    assert.throws(() => full.evaluate('1'), /compiler has run out of memory/);
    assert.equal(other.evaluate('6 * 7'), 42);
    for (const engine of [full, other]) engine.dispose();
  });

  it('is whole after time-outs that come while it compiles', () => {
    const engine = new Engine({ timeoutMs: 100 });
    for (let round = 0; round < 8; round++) {
      assert.throws(() => engine.evaluate(COMPILING), TimeoutError);
      assert.equal(engine.evaluate(`n = ${round + 1}; ${CHECK}`), '1,2');
    }
    engine.dispose();
  });

  it('is whole after Ctrl-C comes while it compiles', () => {
    const output = new TextOutput();
    const shell = new Shell({ engine: {}, profile: 'bare', stdout: output, stderr: output, interactive: true });
    const evaluate = (text) => shell.run(() => shell.runSource({ name: 'main.js', text }, false));
    shell.guest.machine.catchInterrupts(true);
    try {
      for (let round = 0; round < 5; round++) {
        start('sh', ['-c', `sleep 0.1; kill -INT ${process.pid}`]);
        assert.throws(() => evaluate(COMPILING), { name: 'InterruptError' });
        evaluate(`n = ${round + 1}; print(${CHECK})`);
      }
    } finally {
      shell.dispose();
    }
    assert.equal(output.text, '1,2\n'.repeat(5));
  });

  it('ends a run with 70 and its own stack when it throws', () => {
    const outputs = { stdout: new TextOutput(), stderr: new TextOutput() };
    const noSuchFunction = 2 ** 30;
    const watch = (guest, work) => (work(), guest.enter(noSuchFunction, []));
    assert.equal(runCommandLine(['-e', 'print(1)'], outputs, 0, { watch }), 70);
    assert.equal(outputs.stdout.text, '1\n');
    assert.match(outputs.stderr.text, /internal error[^]*\n {4}at .*enter \(compiler-guest\.js:\d+/);
  });

  describe('without its image', () => {
    const scratch = useScratchFolder();
    const image = () => scratch('dist/compiler.image');
    const lazuli = (...args) =>
      spawnSync(process.execPath, [scratch('bin/lazuli.js'), ...args, '-p', '6 * 7'], { encoding: 'utf8' });
    const damages = {
      missing: () => fs.rmSync(image()),
      empty: () => fs.truncateSync(image(), 0),
      'cut short': () => fs.truncateSync(image(), 10e6),
      stale: () => scratch('dist/compiler-stamp', 'another'),
    };
    for (const [name, damage] of Object.entries(damages)) {
      it(`says to rebuild one that is ${name}`, () => {
        for (const part of ['bin', 'dist', 'package.json', 'build/Release/lazuli.node']) {
          fs.cpSync(path.join(ROOT, part), scratch(part), { recursive: true });
        }
        damage();
        const { status, stderr } = lazuli();
        assert.equal(status, 2);
        assert.match(stderr, /^lazuli: \S+compiler\.image is .*Run `npm run build`/);
        assert.equal(lazuli('--compiler', 'node').stdout, '42\n');
      });
    }
  });
});

describe('the engines of a process', () => {
  it("map one image privately, and share none of their compilers' state", () => {
    const mappings = () =>
      fs
        .readFileSync('/proc/self/maps', 'latin1')
        .split('\n')
        .filter((line) => line.endsWith('/compiler.image'));
    new Engine().dispose();
    const before = mappings().length;
    const engines = [new Engine(), new Engine({ preset: 'thesis' })];
    assert.ok(mappings().length >= before + 2 * engines.length);
    assert.deepEqual(
      mappings().filter((line) => /^\S+ .w.s/.test(line)),
      [],
    );
    engines.forEach((engine, index) => engine.evaluate(`function own() { return ${index}; }`));
    assert.deepEqual(
      engines.map((engine) => engine.evaluate('own()')),
      [0, 1],
    );
    engines[0].dispose();
    assert.equal(engines[1].evaluate('[own(), 2].map((x) => x + 1).join()'), '2,3');
    engines[1].dispose();
    assert.ok(mappings().length <= before);
  });
});
