'use strict';
// The parts of Node's interface that show in how the process starts and ends.
const assert = require('node:assert/strict');
const { run, spawn, useScratchFolder } = require('../support/lazuli');

describe("Node's interface", () => {
  const file = useScratchFolder();

  it('ends with the code that the program sets', () => {
    assert.equal(run('-e', 'process.exitCode = 4').status, 4);
    const program = 'process.on("exit", print); try { process.exit(5) } finally { print("unreached") }';
    assert.deepEqual(run('-e', program), { status: 5, stdout: '5\n', stderr: '' });
  });

  it('passes arguments', () => {
    const script = file('arguments.js', 'print(process.argv.slice(1))');
    assert.equal(run(script, '--', 'a', '-b').stdout, `${script},a,-b\n`);
  });

  it('reads standard input whole, as a stream and by lines', () => {
    const programs = [
      'print(require("fs").readFileSync(0, "utf8").length)',
      'let t = ""; process.stdin.setEncoding("utf8").on("data", (d) => t += d).on("end", () => print(t.length))',
      'let n = 0; require("readline").createInterface(process.stdin).on("line", (l) => n += l.length + 1).on("close", () => print(n))',
    ];
    for (const program of programs) {
      assert.equal(spawn(['-e', program], { input: '€\n'.repeat(30000) }).stdout, '60000\n');
    }
  });

  it('refuses by name the options of vm, test and url that it lacks', () => {
    const calls = {
      timeout: 'require("vm").runInThisContext("1", { timeout: 5 })',
      watch: 'require("node:test").run({ watch: true })',
      windows: 'require("url").pathToFileURL("a", { windows: true })',
    };
    for (const [option, call] of Object.entries(calls)) {
      assert.match(run('-e', call).stderr, new RegExp(`The option '${option}' of .* is not supported`));
    }
  });

  it('hashes in a long loop without filling the heap', () => {
    const program = `const { createHash } = require('crypto');
      for (let i = 0; i < 100000; i++) createHash('md5').digest('hex')`;
    assert.equal(run('--max-heap', '16', '-e', program).status, 0);
  });

  it('writes errors and warnings to standard error', () => {
    assert.deepEqual(run('-e', 'console.error("a", [1]); console.assert(false, "b")'), {
      status: 0,
      stdout: '',
      stderr: 'a [ 1 ]\nAssertion failed: b\n',
    });
  });

  it('reports an exception or a rejection in a timer, with its stack', () => {
    for (const callback of ['function late() { null.x }', 'async function late() { null.x }']) {
      const { status, stderr } = run(file('late.js', `setTimeout(${callback}, 1)`));
      assert.equal(status, 1);
      assert.match(stderr, /late\.js:1:\d+\n[^]*TypeError[^]*at .*late /);
    }
  });

  it('stops a waiting program at the time-out', () => {
    assert.equal(run('--timeout', '300', '-e', 'setTimeout(print, 1e6)').status, 124);
  });

  it('names the importer and the specifier of a module that it cannot load', () => {
    file('addon.node', '');
    for (const specifier of ['./absent.js', 'absent-package', 'node:absent', './addon.node']) {
      const importers = [file('a.cjs', `require('${specifier}')`), file('a.mjs', `import '${specifier}'`)];
      for (const importer of importers) {
        const { status, stderr } = run(importer);
        assert.equal(status, 1);
        assert.ok(stderr.includes(specifier.replace('./', '')) && stderr.includes(importer), stderr);
      }
    }
  });

  it('gives the line of an error in a required file', () => {
    file('broken.js', '\n\n  let let;');
    file('throws.js', '\n\n  throw new Error("x");');
    for (const name of ['broken', 'throws']) {
      assert.match(run(file('main.cjs', `require('./${name}')`)).stderr, new RegExp(`${name}\\.js:3:\\d+\\n`));
    }
  });

  it('gives `module` to a script that assumes it, and not to one that tests for it', () => {
    const script = file('assumes.js', 'module.exports = 1; print(require.main === module, __filename)');
    assert.equal(run(script).stdout, `true ${script}\n`);
    const bundle = 'if (typeof module === "object") module.exports = 1; else var library = 2;';
    assert.equal(run(file('bundle.js', bundle), '-p', 'library').stdout, '2\n');
  });

  it('follows the time zone across a change of offset', () => {
    const program = `for (const local of ['2024-03-10T02:30', '2024-11-03T01:30', '1850-01-01T00:00']) {
      print(new Date(local).toISOString(), new Date(local).getHours());
    }`;
    const { stdout } = spawn(['-e', program], { env: { ...process.env, TZ: 'America/New_York' } });
    assert.equal(stdout, '2024-03-10T07:30:00.000Z 3\n2024-11-03T05:30:00.000Z 1\n1850-01-01T04:56:02.000Z 0\n');
  });
});
