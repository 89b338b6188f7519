'use strict';
// The compiler on Lazuli and the compiler on Node are one compiler. `npm run hashes` compares far more.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { hashOfCompiler } = require('../../tools/hashes/compiler');
const { CONFIGURATIONS, hashOfRun } = require('../../tools/hashes/hash');
const { COMMAND } = require('../support/lazuli');

const ROOT = path.join(__dirname, '../..');
const programsIn = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder))
    .filter((name) => /\.[cm]?js$/.test(name))
    .map((name) => `${folder}/${name}`);

function assertSameCode(...args) {
  const [self, node] = ['self', 'node'].map((compiler) => hashOfRun(['--compiler', compiler, ...args]));
  assert.match(self, /^[0-9a-f]+$/);
  assert.equal(self, node);
}

describe('the two compilers', () => {
  const programs = ['versioning', 'syntax', 'generators', 'modules'].flatMap((name) =>
    programsIn(`tests/programs/${name}`),
  );
  programs.forEach((program, index) => {
    const flags = CONFIGURATIONS[index % CONFIGURATIONS.length];
    it(`emit the same code for ${program} ${flags}`, () =>
      assertSameCode(...flags.split(' '), path.join(ROOT, program)));
  });

  it('emit the same code for a package that training has not seen', () => {
    const acorn = JSON.stringify(require.resolve('acorn'));
    assertSameCode(
      '-e',
      `require(${acorn}).parse(require('fs').readFileSync(${acorn}, 'utf8'), { ecmaVersion: 2022 })`,
    );
  });

  it('emit the same code for the compiler itself', () => assert.equal(hashOfCompiler('self'), hashOfCompiler('node')));
});

describe('what Node loads', () => {
  const loadedBy = (...args) => {
    const report =
      'data:text/javascript,' +
      encodeURIComponent(
        `import m from 'module'; process.on('exit', () => console.error(Object.keys(m._cache).join()));`,
      );
    return spawnSync(process.execPath, ['--import', report, COMMAND, ...args, '-e', '0'], { encoding: 'utf8' }).stderr;
  };

  it('is neither Babel nor the compiler in a plain run', () => {
    assert.match(loadedBy('--compiler', 'node'), /dist\/compiler\.js/);
    assert.doesNotMatch(loadedBy(), /dist\/compiler\.js|babel/);
    for (const bundle of ['cli.js', 'index.js']) {
      assert.doesNotMatch(fs.readFileSync(path.join(ROOT, 'dist', bundle), 'latin1'), /ArrowFunctionExpression/);
    }
  });
});

describe('training', () => {
  it('names no package whose figures are reported', () => {
    const reported = Object.keys(require('../../bench/packages/package.json').dependencies);
    const named = programsIn('tools/build/training').flatMap((file) => {
      const text = fs.readFileSync(path.join(ROOT, file), 'utf8');
      return [...text.matchAll(/(?:require\(|resolve\(|from )'([^/']+)/g)].map((match) => match[1]);
    });
    assert.ok(named.includes('dayjs'));
    assert.deepEqual(
      named.filter((name) => reported.includes(name)),
      [],
    );
  });
});
