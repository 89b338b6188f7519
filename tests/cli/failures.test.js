'use strict';
const assert = require('node:assert/strict');
const { run, spawn, useScratchFolder } = require('../support/lazuli');

function assertFails({ status, stderr }, expectedStatus, pattern) {
  assert.match(stderr, pattern);
  assert.equal(status, expectedStatus);
}

describe('the command, when a run fails', () => {
  const scratch = useScratchFolder();

  it('shows an uncaught exception with its place, line and stack', () => {
    const file = scratch('throws.js', 'function fail() {\n  throw new RangeError("too far");\n}\nprint(1);\nfail();\n');
    const lines = [`${file}:2:3`, '  throw new RangeError("too far");', '  ^', '', 'RangeError: too far'];
    const stderr = [...lines, `    at fail (${file}:2:9)`, `    at ${file}:5:1`, ''].join('\n');
    assert.deepEqual(run(file), { status: 1, stdout: '1\n', stderr });
  });

  it('shows a syntax error before anything runs', () => {
    const result = run('-e', 'print(1);\nlet 1x;');
    assertFails(result, 1, /^\[eval\]:2:\d+\nlet 1x;\n +\^\n\nSyntaxError: /);
    assert.equal(result.stdout, '');
  });

  it('places an error in the file that was loaded', () => {
    const load = (text) => run('-e', `load(${JSON.stringify(scratch('inner.js', text))})`);
    assertFails(load('\nnull.x'), 1, /inner.js:2:\d+\nnull.x\n[^]*TypeError/);
    assertFails(load('\n\n)'), 1, /inner.js:3:1\n\)\n[^]*SyntaxError/);
  });

  it('shows a thrown value that is no error', () => {
    assertFails(run('-e', 'throw 42'), 1, /Uncaught: 42/);
    assertFails(run('-e', 'throw { code: 7 }'), 1, /Uncaught: { code: 7 }/);
    assertFails(run('-e', 'throw new Proxy({}, { get() { throw 1; } })'), 1, /Uncaught/);
  });

  it('shows an unhandled rejection', () => {
    assertFails(run('-e', '(async function late() { throw new Error("no") })()'), 1, /Error: no\n {4}at late/);
  });

  const mistakes = {
    '--fast': /unknown option --fast/,
    'absent.js': /cannot read absent.js: no such file/,
    '--preset': /--preset needs NAME/,
    '--preset best': /--preset has no 'best'.*baseline/,
    '--disable magic': /--disable has no 'magic'.*inlining/,
    '--maxvers many': /--maxvers must be an integer/,
    '--timeout 0': /--timeout must be an integer from 1/,
    '--bare=yes': /--bare takes no value/,
    '-e 1 -p 2': /only one/,
    '--stats=/absent/stats.json -e 0': /cannot write \/absent/,
  };
  for (const [line, pattern] of Object.entries(mistakes)) {
    it(`refuses ${line} in one line`, () => {
      const result = run(...line.split(' '));
      assertFails(result, 2, pattern);
      assert.match(result.stderr, /^lazuli: .*\n$/);
    });
  }

  const endless = {
    'a loop': 'for (;;);',
    'a loop that catches': 'for (;;) try { for (;;); } catch {} finally { continue; }',
    'a built-in': 'Array.prototype.indexOf.call({ length: 2 ** 53 }, 1)',
    'a regular expression': '/(a+)+b/.test("a".repeat(60))',
    'a power of a BigInt': '(7n ** 300000000n).toString()',
    'a chain of jobs': '(function again() { Promise.resolve().then(again); })()',
    'a loop of compilations': 'for (let i = 0; ; i++) eval("i + " + i)',
    'a timer': 'setTimeout(() => {}, 1e6)',
  };
  for (const [name, code] of Object.entries(endless)) {
    it(`times out in ${name}`, () => assertFails(run('--timeout', '300', '-e', code), 124, /timed out after 300ms/));
  }

  const greedy = {
    objects: 'let list; for (;;) list = { list };',
    arrays: 'const list = []; for (;;) list.push(0.5);',
    'array buffers': 'const list = []; for (;;) list.push(new Uint8Array(1 << 20).fill(1));',
  };
  for (const [name, code] of Object.entries(greedy)) {
    it(`runs out of memory for ${name}`, () => {
      assertFails(run('--max-heap', '16', '-e', `try { ${code} } catch {}`), 3, /Out of memory.*16 MB/);
    });
  }

  describe('with a small heap for Node, and the compiler in it', () => {
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=128' };
    const tooMuchCode = {
      'functions kept without end': `for (let n = 0, all = []; ; n++) (all[n] = Function('o', 'o.a += o.b;'.repeat(500) + n))({});`,
      'one huge text': `eval('[' + '1,'.repeat(5e6) + ']')`,
    };
    for (const [name, code] of Object.entries(tooMuchCode)) {
      it(`runs out of memory for ${name}`, () => {
        const result = spawn(['--compiler', 'node', '-e', `print('before'); try { ${code} } catch {}`], { env });
        assertFails(result, 3, /Out of memory.*more code than fits/);
        assert.equal(result.stdout, 'before\n');
      });
    }

    it('finds a place after 20 million lines', () => {
      assertFails(spawn(['-e', `eval('\\n'.repeat(2e7) + 'throw new Error()')`], { env }), 1, /:20000001:/);
    });

    it('accepts a huge text that is mostly one string', () => {
      const result = spawn(['--compiler', 'node', '-e', `print(eval('"' + '1,'.repeat(5e6) + '"').length)`], { env });
      assert.deepEqual([result.status, result.stdout], [0, '10000000\n']);
    });
  });

  it('flushes its output however it ends', () => {
    const burst = 'for (let i = 0; i < 1000; i++) print(i);';
    for (const [ending, status] of [
      ['for (;;);', 124],
      ['throw 1', 1],
      ['process.exit(5)', 5],
    ]) {
      const result = spawn([...(status === 124 ? ['--timeout', '2000'] : []), '-e', burst + ending]);
      assert.deepEqual([result.status, result.stdout.slice(-4)], [status, '999\n']);
    }
  });

  it('makes runaway recursion a RangeError, at a depth that follows --stack-size', () => {
    const code =
      'let depth = 0; try { (function f() { depth++; f(); depth--; })(); } catch (e) { print(e.name, depth); }';
    const [[name, usual], [, small]] = [[], ['--stack-size', '64']].map((flags) =>
      run(...flags, '-e', code).stdout.split(' '),
    );
    assert.equal(name, 'RangeError');
    assert.ok(usual > 10000 && small < usual / 10, `${usual} and ${small} frames`);
  });

  it('makes runaway recursion through the host a RangeError', () => {
    const code = 'function f() { $262.evalScript("f()"); } try { f(); } catch (e) { print(e.name); }';
    assert.equal(run('--test262', '-e', code).stdout, 'RangeError\n');
  });

  it('accepts the nesting that the docs promise', () => {
    const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
    const program = [
      ...['(|)', '[|]', 'String(|)', '{ a: | }'].map(
        (pair) => `x = ${nested(pair.split('|')[0], 'x', pair.split('|')[1], 4000)}`,
      ),
      nested('(function () {', '', '})()', 1000),
    ];
    assert.deepEqual(spawn(['-'], { input: `var x; ${program.join(';')}; print('done')` }), {
      status: 0,
      stdout: 'done\n',
      stderr: '',
    });
  });

  it('refuses nesting that is too deep', () => {
    assertFails(run('-e', `${'('.repeat(200000)}0${')'.repeat(200000)}`), 1, /SyntaxError: /);
  });
});
