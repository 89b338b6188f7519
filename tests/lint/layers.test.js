'use strict';
const assert = require('node:assert/strict');
const { importRules } = require('../../tools/lint/config');
const { TABLES } = require('../../tools/lint/tables');
const { allImports, lint, typeImports, valueImports } = require('./support');

describe('the layers rule', () => {
  it('accepts imports within a folder, and along its row', async () => {
    const files = {
      'engine/index.ts': `import './parts/a'; import '../runtime';`,
      'engine/parts/a.ts': `import '..'; import '../../runtime/index';`,
      'runtime/index.ts': '',
      'ir/index.ts': '',
      'library/index.ts': `import './host/a';`,
      'library/intrinsics.ts': '',
      'library/host/a.ts': `import '../core/a';`,
      'library/core/a.ts': `import '../intrinsics';`,
      'bbv/index.ts': `import './ops/a';`,
      'bbv/ops/a.ts': `import '../context/a'; import '../../ir';`,
      'bbv/context/a.ts': '',
    };
    assert.deepEqual(await lint(files), []);
  });

  it('refuses an import from above, however it is written', async () => {
    for (const text of allImports('../shell')) {
      const problems = await lint({ 'engine/a.ts': text, 'shell/index.ts': '' });
      assert.deepEqual(problems, ['engine/a.ts: src/engine may not import src/shell.'], text);
    }
  });

  it('lets only types come from further below in src', async () => {
    const problemsOf = (text) => lint({ 'shell/a.ts': text, 'runtime/a.ts': '' });
    for (const text of typeImports('../runtime/a')) assert.deepEqual(await problemsOf(text), [], text);
    for (const text of valueImports('../runtime/a')) assert.equal((await problemsOf(text)).length, 1, text);
  });

  it('lets no types come from further below in src/bbv', async () => {
    assert.deepEqual(await lint({ 'bbv/cold/a.ts': `import type { A } from '../bets/a';`, 'bbv/bets/a.ts': '' }), [
      'bbv/cold/a.ts: src/bbv/cold may not import src/bbv/bets.',
    ]);
  });

  it('holds a file to the table of each folder above it', async () => {
    const files = {
      'library/core/deep/a.ts': `import '../../builtins/arrays'; import '../../../ir/a';`,
      'library/builtins/arrays/index.ts': '',
      'ir/a.ts': '',
    };
    assert.deepEqual(await lint(files), [
      'library/core/deep/a.ts: src/library/core may not import src/library/builtins.',
      'library/core/deep/a.ts: src/library may not import src/ir.',
    ]);
  });

  it('hides the files that are directly in src/bbv, even one named as a folder is', async () => {
    const files = {
      'bbv/ops/a.ts': `import '..'; import type { A } from '../context';`,
      'bbv/index.ts': '',
      'bbv/context.ts': '',
      'bbv/context/index.ts': '',
    };
    assert.deepEqual(await lint(files), [
      'bbv/ops/a.ts: src/bbv/ops may not import src/bbv/index.ts, which is directly in src/bbv.',
      'bbv/ops/a.ts: src/bbv/ops may not import src/bbv/context.ts, which is directly in src/bbv.',
    ]);
  });

  it('allows eight files directly in src/bbv, and not nine', async () => {
    const tree = (length) => Object.fromEntries(Array.from({ length }, (_, i) => [`bbv/f${i}.ts`, '']));
    assert.deepEqual(await lint({ ...tree(8), 'bbv/ops/a.ts': '' }), []);
    assert.equal((await lint(tree(9)))[0], 'bbv/f0.ts: src/bbv has 9 files directly in it, and may have 8.');
  });

  it('refuses a subfolder that has no row', async () => {
    assert.deepEqual(await lint({ 'bbv/misc/a.ts': `import '../ops/a';`, 'bbv/ops/a.ts': '' }), [
      'bbv/misc/a.ts: src/bbv/misc has no row in tools/lint/tables.ts.',
    ]);
  });

  it('refuses a table that has a circle, or names a folder without a row', () => {
    const load = (mayImport) => () => importRules(__dirname, { ...TABLES, layers: { src: { mayImport } } });
    assert.doesNotThrow(load({ a: ['b', 'c'], b: ['c'], c: [] }));
    assert.throws(load({ a: ['b'], b: ['c'], c: ['d'], d: ['b'] }), /have a circle: b, c, d$/);
    assert.throws(load({ a: ['typo'] }), /name typo, which has no row/);
  });
});
