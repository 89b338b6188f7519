'use strict';
// `npm run test:package`. It stands apart from `npm test` because it needs the npm registry.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { useScratchFolder } = require('./support/lazuli');

describe('the tarball, installed without scripts', function () {
  this.timeout(300000);
  const scratch = useScratchFolder();
  const execute = (program, ...args) =>
    execFileSync(program, args, { cwd: scratch('.'), encoding: 'utf8', stdio: 'pipe' });

  before(() => {
    const tarball = execute('npm', 'pack', '--silent', path.join(__dirname, '..')).trim().split('\n').at(-1);
    scratch('package.json', '{ "private": true }');
    execute('npm', 'install', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', tarball);
  });

  it('has the command', () => {
    const lazuli = scratch('node_modules/.bin/lazuli');
    assert.equal(execute(lazuli, '-e', 'console.log({ answer: 6 * 7 })'), '{ answer: 42 }\n');
    assert.match(execute(lazuli, '--dump-asm', '-e', '1'), /\bret\b/);
  });

  it('has the library, with its types', () => {
    const program = `import { Engine } from 'lazuli';\nconsole.log(new Engine({ stats: true }).evaluate('6 * 7'));\n`;
    assert.equal(execute(process.execPath, scratch('use.mjs', program)), '42\n');
    const tsc = require.resolve('typescript/bin/tsc');
    execute(process.execPath, tsc, '--noEmit', '--strict', '--module', 'node16', scratch('use.mts', program));
  });
});
