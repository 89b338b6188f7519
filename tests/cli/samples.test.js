'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { run } = require('../support/lazuli');
const { expectedOutput } = require('../support/oracle');

const root = path.join(__dirname, '../..');

describe('the examples and benchmarks', () => {
  for (const folder of ['examples', 'bench']) {
    for (const name of fs.readdirSync(path.join(root, folder)).filter((each) => each.endsWith('.js'))) {
      const file = path.join(root, folder, name);
      it(`${folder}/${name} runs`, () =>
        assert.deepEqual(run(file), { status: 0, stdout: expectedOutput(file), stderr: '' }));
    }
  }

  it('examples/embedding.cjs runs under Node', () => {
    const output = execFileSync(process.execPath, [path.join(root, 'examples/embedding.cjs')], { encoding: 'utf8' });
    assert.match(output, /^adding 2 orders\n42\n\d+ type tests\nstopped the loop\n$/);
  });
});
