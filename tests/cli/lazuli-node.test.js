'use strict';
// `lazuli-node` against Node itself, each in a process of its own.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { builtinModules } = require('node:module');
const path = require('node:path');
const { COMMAND, NODE_COMMAND, spawn, useScratchFolder } = require('../support/lazuli');

describe('lazuli-node', () => {
  const file = useScratchFolder();

  function launch(command, args, { env, input } = {}) {
    const options = { cwd: file(''), encoding: 'utf8', input, timeout: 20000 };
    return spawnSync(command, args, { ...options, env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env } });
  }

  /** Gives what both print. */
  function agreesWithNode(args, options, tidy = (text) => text) {
    const [own, nodes] = [NODE_COMMAND, process.execPath].map((command) => launch(command, args, options));
    assert.deepEqual([own.status, tidy(own.stdout)], [nodes.status, tidy(nodes.stdout)], own.stderr);
    return own.stdout;
  }

  before(() => {
    const show = 'console.log(process.argv.slice(1), process.execArgv, typeof require, typeof print, typeof load);';
    fs.mkdirSync(file('modules/lib'), { recursive: true });
    fs.mkdirSync(file('node_modules/chosen'), { recursive: true });
    file('tool', `#!/usr/bin/env node\n${show} console.log(require.main === module, this === exports);`);
    fs.symlinkSync(file('tool'), file('link'));
    file('modules/package.json', '{ "type": "module" }');
    file('modules/tool', `await null; ${show}`);
    file('modules/lib/index.js', show);
    file('first.cjs', 'console.log("required", module.isPreloading, require.main)');
    file('first.mjs', 'await new Promise((resolve) => setTimeout(resolve)); console.log("imported")');
    file('node_modules/chosen/package.json', '{ "exports": { "own": "./own.js", "default": "./usual.js" } }');
    for (const name of ['own', 'usual']) file(`node_modules/chosen/${name}.js`, `module.exports = '${name}'`);
  });

  describe("with the precompiled code of Node's modules", () => {
    const statisticsOf = (flags, code) => {
      assert.equal(launch(NODE_COMMAND, [`--stats=${file('stats.json')}`, ...flags, '-e', code]).status, 0);
      return JSON.parse(fs.readFileSync(file('stats.json'), 'utf8'));
    };

    it('compiles none of them', () => {
      const code = 'new (require("stream").PassThrough)().end(path.join("a", "b")).pipe(process.stdout)';
      const [usual, fresh] = [[], ['--fresh-library']].map((flags) => statisticsOf(flags, code));
      assert.ok(fresh.optimisations['cold-code'] > 100);
      assert.ok(usual.code.library.inlineBytes < fresh.code.library.inlineBytes / 10);
    });

    it('takes their functions through every tier, with collections and throws on the way', () => {
      const program = `
        const emitter = new events.EventEmitter().on('tick', (i) => { if (i % 999 === 0) throw new Error(i); });
        let total = 0;
        for (let i = 0; i < 60000; i++) {
          try { emitter.emit('tick', i); } catch (error) { total += error.stack.split('\\n')[0].length; }
          total += path.normalize('a/../b' + i).length + util.format('%d %s', i, i & 1 ? 'x' : 0.5).length;
        }
        console.log(total, util.inspect(new Map([[{ a: [1] }, Buffer.from('b')]])));`;
      const expected = launch(process.execPath, ['-e', program]).stdout;
      const hurried = ['--tune=cold-runs=3', '--hot-after=50', '--optimise-after=100', '--gc-stress=5000'];
      for (const flags of [[], hurried]) assert.equal(launch(NODE_COMMAND, [...flags, '-e', program]).stdout, expected);
    });

    it('stops in one of their loops at a time-out', () => {
      const code = 'Buffer.concat(new Proxy([], { get: (_, key) => key === "length" ? 2 ** 31 : Buffer.of() }))';
      const { status, stderr } = launch(NODE_COMMAND, ['--timeout=300', '--tune=cold-runs=1000000000', '-e', code]);
      assert.match(stderr, /time/i);
      assert.equal(status, spawn(['--timeout=10', '-e', 'for (;;);']).status);
    });
  });

  it('leaves all that follows the file to the program', () => {
    assert.match(agreesWithNode(['--no-warnings', 'tool', 'input.js', '--help', '-e', '--', 'x']), /input\.js/);
    agreesWithNode(['--', 'link', '--env-file=none']);
  });

  it("decides what a file is by Node's rules", () => {
    for (const name of ['modules/tool', 'modules/lib', 'modules/lib/index'])
      assert.match(agreesWithNode([name]), /undefined/);
    agreesWithNode([file('latin.js', Buffer.from('// caf\xe9\nconsole.log(1)', 'latin1'))]);
  });

  it('runs code from its arguments and from standard input', () => {
    agreesWithNode(['-e', 'console.log(process.argv.slice(1), typeof module, path.sep, typeof fs.open)', 'a', '-b']);
    agreesWithNode(['-pe', '1 + 1']);
    agreesWithNode(['--input-type=module', '-e', 'console.log(await 1, this)']);
    agreesWithNode(['-', 'a'], { input: 'console.log(process.argv.slice(1))' });
  });

  it('loads what -r and --import name first, from NODE_OPTIONS too', () => {
    assert.match(agreesWithNode(['--import', './first.mjs', '-r', './first.cjs', 'tool']), /^required.*\nimported\n/);
    agreesWithNode(['--import=./first.mjs', '-p', '"last"']);
    agreesWithNode(['modules/tool'], { env: { NODE_OPTIONS: '--require "./first.cjs" --max_old_space_size=8192' } });
  });

  it('keeps what NODE_OPTIONS preloads away from V8, in its children and workers too', () => {
    file('where.cjs', 'require("fs").writeSync(1, `${"lazuli" in process.versions}\\n`)');
    file('idle.js', '');
    const program = `const { execFileSync, fork } = require('child_process');
      execFileSync(process.execPath, ['idle.js'], { stdio: 'inherit', env: { NODE_OPTIONS: process.env.NODE_OPTIONS } });
      fork('idle.js').on('exit', () => new (require('worker_threads').Worker)('./idle.js'));`;
    const { stdout } = launch(NODE_COMMAND, ['-e', program], { env: { NODE_OPTIONS: '-r ./where.cjs' } });
    assert.equal(stdout, 'true\n'.repeat(4));
  });

  it("takes Node's other everyday options", () => {
    const both = 'import("chosen").then((chosen) => console.log(chosen.default, require("chosen")))';
    assert.equal(agreesWithNode(['-C', 'own', '-e', both]), 'own own\n');
    agreesWithNode([
      '--env-file',
      file('.env', 'FROM_FILE="a b"'),
      '--expose-gc',
      '-p',
      'process.env.FROM_FILE + gc()',
    ]);
    for (const mode of ['none', 'warn-with-error-code', 'strict']) {
      agreesWithNode([`--unhandled-rejections=${mode}`, '-e', 'Promise.reject(1); setTimeout(console.log, 1, "on")']);
    }
    agreesWithNode(['--check', 'tool']);
    agreesWithNode(['--check', file('broken.js', 'let let')]);
    agreesWithNode(['--version']);
  });

  it("has Node's exit codes", () => {
    const programs = [
      'throw 1',
      'process.exitCode = 42',
      'process.on("uncaughtException", () => x); y',
      'process.exit(300)',
    ];
    for (const program of programs) agreesWithNode(['-e', program]);
    for (const args of [['absent.js'], ['--no-such-option'], [file('waits.mjs', 'await new Promise(() => {})')]])
      agreesWithNode(args);
    assert.equal(launch(NODE_COMMAND, ['tool'], { env: { NODE_OPTIONS: '-e 1' } }).status, 9);
  });

  it("takes Lazuli's options, and passes those of LAZULI_OPTIONS to its children", () => {
    const program = 'require("child_process").execSync(`"${process.execPath}" -e 0`)';
    launch(NODE_COMMAND, ['--maxvers', '1', '-e', program], {
      env: { LAZULI_OPTIONS: '--stats=run-%p.json --preset thesis' },
    });
    const written = fs.readdirSync(file('')).filter((name) => /^run-\d+\.json$/.test(name));
    assert.equal(written.length, 2);
    assert.equal(launch(NODE_COMMAND, ['--timeout', '50', '-e', 'for (;;);']).status, 124);
  });

  it('is what `lazuli` points to, when that fails on the argument of a tool', () => {
    for (const argument of ['--fix', 'absent.txt', file('notes.txt', 'not a script')]) {
      assert.match(spawn([file('tool.js', 'print(1)'), argument]).stderr, /run it with lazuli-node/);
    }
    assert.doesNotMatch(spawn([file('tool.js'), file('second.js', 'throw 1')]).stderr, /lazuli-node/);
  });

  it('is how a report runs a program under --node', () => {
    file('counted', 'if (require.main !== module) throw 1; require("child_process").exec(process.argv[2])');
    const { stdout, stderr, status } = launch(COMMAND, [
      'experiment',
      '--node',
      '--presets=full',
      '--process',
      '--repeat=1',
      '--format=json',
      'counted',
      '--',
      'true',
    ]);
    assert.equal(status, 0, stderr);
    assert.ok(JSON.parse(stdout).runs[0].stats.calls.hostByName.spawn > 0);
    for (const report of ['size', 'profile'])
      assert.equal(launch(COMMAND, [report, '--node', 'counted', '--', 'true']).status, 0);
  });

  it('runs WebAssembly', () => {
    const adder = '0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b';
    const program = `new WebAssembly.Instance(new WebAssembly.Module(Buffer.from('${adder}', 'hex'))).exports.add(2 ** 31 - 1, 1)`;
    assert.equal(agreesWithNode(['-p', program]), '-2147483648\n');
  });

  describe("with Node 20's modules", () => {
    before(function () {
      if (!process.version.startsWith('v20.')) this.skip();
    });
    const modules = [...builtinModules, 'node:test', 'node:test/reporters', 'node:sea'];

    it('loads each, with all its public names', () => {
      const program = `JSON.stringify(${JSON.stringify(modules)}.map((name) => Object.keys(require(name))))`;
      const [own, nodes] = [NODE_COMMAND, process.execPath].map((command) =>
        JSON.parse(launch(command, ['-p', program]).stdout),
      );
      const missing = modules.flatMap((module, index) =>
        nodes[index].filter((name) => !own[index].includes(name)).map((name) => `${module}.${name}`),
      );
      assert.deepEqual(
        missing.filter((name) => !/^_|\._/.test(name)),
        [],
      );
    });

    it('throws an error that names what it lacks, when that is called, and docs/node.md lists it', () => {
      const calls = [
        'http.createServer',
        'https.get',
        'http2.connect',
        'net.Socket',
        'tls.connect',
        'dgram.createSocket',
      ]
        .concat(
          'dns.lookup',
          'cluster.fork',
          'inspector.Session',
          'vm.createContext',
          'v8.getHeapSnapshot',
          'repl.start',
        )
        .concat('wasi.WASI', 'trace_events.createTracing', 'crypto.createSign', 'module.register');
      const program = `for (const call of ${JSON.stringify(calls)}) {
        const [module, name] = call.split('.');
        class Subclass extends require(module)[name] {}
        try { new Subclass(); } catch (error) { console.log(error.code, error.message); }
      }`;
      const expected = calls.map((call) => `ERR_FEATURE_UNAVAILABLE_ON_PLATFORM ${call} is not supported by Lazuli\n`);
      assert.equal(launch(NODE_COMMAND, ['-e', program]).stdout, expected.join(''));
      const manual = fs.readFileSync(path.join(__dirname, '../../docs/node.md'), 'utf8');
      for (const call of calls) assert.ok(manual.includes(`\`${call.split('.')[0]}\``), call);
    });

    it('reports the results of node:test as Node does', () => {
      const tests = path.join(__dirname, 'fixtures/node-tests.cjs');
      const withoutTimesAndFrames = (text) =>
        text
          .replace(/^.*(duration_ms|stack: \|-|\.c?js:\d+:\d+\)?$|node:|<anonymous>).*\n| \([\d.]+ms\)/gm, '')
          .trimEnd();
      for (const reporter of ['tap', 'spec']) {
        assert.match(agreesWithNode([`--test-reporter=${reporter}`, tests], {}, withoutTimesAndFrames), /fail 4/);
      }
      fs.mkdirSync(file('suite/test'), { recursive: true });
      file('suite/test/a.js', 'require("node:test")("passes", () => console.log("said"))');
      file('suite/b.test.js', 'process.exit(3)');
      file('suite/helper.js', 'throw 1');
      assert.match(agreesWithNode(['--test', 'suite'], {}, withoutTimesAndFrames), /pass 1\n# fail 1/);
    });
  });
});
