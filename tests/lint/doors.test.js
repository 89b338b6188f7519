'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { lint } = require('./support');

async function problemsOf(importer, target) {
  const specifier = path.relative(path.dirname(importer), target).replace(/(\/index)?\.ts$/, '');
  return lint({ [importer]: `import type { A } from './${specifier}';`, [target]: '' });
}

const ASM = 'asm/index.ts';
const X64 = 'bbv/backend/x64/index.ts';

describe('the doors rule', () => {
  for (const [importer, target] of [
    ['bbv/backend/x64/a.ts', ASM],
    ['bbv/backend/x64/deep/a.ts', 'asm/operands.ts'],
    ['shell/a.ts', 'compiler/protocol.ts'],
    ['engine/hosted-compiler.ts', 'compiler/index.ts'],
    ['compiler/index.ts', 'bbv/index.ts'],
    ['bbv/backend/x64/a.ts', X64],
    ['bbv/cold/a.ts', X64],
    ['bbv/index.ts', X64],
    ['bbv/ops/a.ts', 'bbv/backend/index.ts'],
  ]) {
    it(`lets ${importer} import ${target}`, async () => assert.deepEqual(await problemsOf(importer, target), []));
  }

  for (const [importer, target] of [
    ['engine/a.ts', 'bbv/index.ts'],
    ['engine/a.ts', 'compiler/index.ts'],
    ['shell/a.ts', 'compiler/session.ts'],
    ['report/deep/a.ts', 'ir/ir.ts'],
    ['bbv/index.ts', ASM],
    ['bbv/cold/a.ts', 'asm/operands.ts'],
    ['bbv/backend/a.ts', ASM],
    ['bbv/backend/x64.ts', ASM],
    ['bbv/backend/a.ts', X64],
    ['bbv/ops/a.ts', X64],
    ['bbv/ops/deep/a.ts', 'bbv/backend/x64/deep/a.ts'],
  ]) {
    it(`keeps ${importer} from ${target}`, async () => {
      const problems = await problemsOf(importer, target);
      assert.equal(problems.length, 1);
      assert.ok(problems[0].startsWith(`${importer}: This file may not import src/${target}. `), problems[0]);
    });
  }
});
