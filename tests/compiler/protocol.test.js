'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');
const { CALL_NAMES } = require('../../src/compiler/protocol');
const { hostedCompiler } = require('../../src/engine/hosted-compiler');
const { statisticsOf } = require('../../src/engine/statistics');
const { TextOutput } = require('../../src/shell/output');
const { Shell } = require('../../src/shell/shell');

const ROOT = path.join(__dirname, '../..');
const LIGHT =
  /^src\/(runtime\/|bbv\/tables\/|compiler\/(protocol|calls|events|guest-exports)\.|ir\/(ir|goals|parse-error|module-entries|cache\/key)\.)/;

/** Passes on a copy, as a transport to another machine would. */
function carry(datum) {
  if (datum instanceof Uint8Array) return new Uint8Array(datum);
  assert.match(typeof datum, /^(undefined|boolean|number|string)$/);
  return datum;
}

function distantCompiler(...parts) {
  const link = hostedCompiler(...parts);
  const calls = CALL_NAMES.map((name) => [name, (...data) => carry(link.calls[name](...data.map(carry)))]);
  return { calls: Object.fromEntries(calls), run: (mayCollect) => link.run(mayCollect), dispose() {} };
}

describe("the compiler's protocol", () => {
  it('reaches nothing that parses, lowers or versions', () => {
    const entryPoints = ['src/compiler/protocol.ts'];
    const { metafile } = buildSync({ absWorkingDir: ROOT, entryPoints, bundle: true, write: false, metafile: true });
    assert.deepEqual(
      Object.keys(metafile.inputs).filter((file) => !LIGHT.test(file)),
      [],
    );
  });

  it('keeps the parser and the versioner in one bundle', () => {
    const bundles = ['cli', 'compiler', 'index', 'reports', 'report-worker'];
    for (const mark of ['createImportExpressions', 'The guest stopped at an unknown place']) {
      const holders = bundles.filter((name) => fs.readFileSync(`${ROOT}/dist/${name}.js`, 'latin1').includes(mark));
      assert.deepEqual(holders, ['compiler'], mark);
    }
  });

  it('is all that a guest needs of its compiler', () => {
    const stdout = new TextOutput();
    const shell = new Shell({
      engine: { stats: true },
      profile: 'shell',
      stdout,
      stderr: stdout,
      compiler: distantCompiler,
    });
    const text = `import { basename } from 'node:path';
      const local = 6;
      console.log(basename('a/b'), eval('local * 7'), Function('a', 'return a')(1));
      try { eval('1 +'); } catch (error) { console.log(error.name, error.stack.includes('main.mjs:4')); }`;
    try {
      shell.run(() => (shell.runSource({ name: 'main.mjs', text }, true), shell.finish()));
      assert.equal(stdout.text, 'b 42 1\nSyntaxError true\n');
      const { parse, lower, compile, execute, host } = statisticsOf(shell.guest).timeMs;
      assert.ok(Math.min(parse, lower, compile, execute, host) > 0);
    } finally {
      shell.dispose();
    }
  });

  it("does not take a guest's error for the compiler's by its name", () => {
    const shell = new Shell({ engine: {}, profile: 'bare', stdout: new TextOutput(), stderr: new TextOutput() });
    const text = `throw Object.assign(new Error('mine'), { name: 'HeapExhausted' })`;
    assert.throws(() => shell.run(() => shell.runSource({ name: 'main.js', text }, false)), { message: 'mine' });
    shell.dispose();
  });
});
