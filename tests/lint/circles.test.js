'use strict';
const assert = require('node:assert/strict');
const { allImports, lint } = require('./support');

/** Each file imports the next, and the last the first. */
function ring(folder, names, importOf = (specifier) => `import '${specifier}';`) {
  return Object.fromEntries(
    [...names].map((name, i) => [`${folder}/${name}.ts`, importOf(`./${names[(i + 1) % names.length]}`, i)]),
  );
}

describe('the circles rule', () => {
  it('accepts circles of eight, whatever leads into or out of them', async () => {
    const files = { ...ring('bbv/ops', 'abcdefgh'), ...ring('bbv/context', 'abcdefgh') };
    files['bbv/ops/a.ts'] += `import '../context/a';`;
    assert.deepEqual(await lint({ ...files, 'bbv/index.ts': `import './ops/a';` }), []);
  });

  it('refuses nine, and names just those', async () => {
    const files = { ...ring('bbv/ops', 'abcdefghi'), 'bbv/index.ts': `import './ops/a';`, 'bbv/ops/leaf.ts': '' };
    files['bbv/ops/a.ts'] += `import './leaf';`;
    const names = [...'abcdefghi'].map((name) => `ops/${name}.ts`);
    const message = `9 files of src/bbv form a circle, and at most 8 may: ${names.join(', ')}.`;
    assert.deepEqual(
      await lint(files),
      names.map((name) => `bbv/${name}: ${message}`),
    );
  });

  it('follows every kind of import', async () => {
    const files = ring('bbv/ops', 'abcdefghij', (specifier, i) => allImports(specifier)[i]);
    assert.equal((await lint(files)).length, 10);
  });

  it('counts small circles that share a file as one', async () => {
    const files = { ...ring('bbv/ops', 'abcde'), ...ring('bbv/ops', 'afghi') };
    files['bbv/ops/a.ts'] += `import './b';`;
    assert.equal((await lint(files)).length, 9);
  });

  it('leaves other folders alone', async () => assert.deepEqual(await lint(ring('ir', 'abcdefghi')), []));
});
