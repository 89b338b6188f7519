'use strict';
// `npm run test:package`. It stands apart from `npm test` because it needs the npm registry.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { useScratchFolder } = require('./support/lazuli');

const root = path.join(__dirname, '..');

/** What to give `npm install`. A git URL installs the last commit. */
const SOURCES = {
  'from its tarball, without scripts': (execute) => [
    '--ignore-scripts',
    execute('npm', 'pack', '--silent', root).trim().split('\n').at(-1),
  ],
  'from a git URL': (execute) => [`git+file://${root}#${execute('git', '-C', root, 'rev-parse', 'HEAD').trim()}`],
};

function checkInstallation(argumentsOf) {
  const scratch = useScratchFolder();
  const execute = (program, ...args) =>
    execFileSync(program, args, { cwd: scratch('.'), encoding: 'utf8', stdio: 'pipe' });

  before(() => {
    scratch('package.json', '{ "private": true }');
    execute('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...argumentsOf(execute));
  });

  it('has the command', () => {
    const lazuli = scratch('node_modules/.bin/lazuli');
    assert.equal(execute(lazuli, '-e', 'console.log({ answer: 6 * 7 })'), '{ answer: 42 }\n');
    assert.match(execute(lazuli, '--dump-asm', '-e', '1'), /\bret\b/);
    assert.match(execute(lazuli, 'explain', scratch('one.js', 'print(1)'), '--output', '-'), /^<!doctype html>/);
  });

  it('has the library, with its types', () => {
    const program = `import { Engine } from 'lazuli';\nconsole.log(new Engine({ stats: true }).evaluate('6 * 7'));\n`;
    assert.equal(execute(process.execPath, scratch('use.mjs', program)), '42\n');
    const tsc = require.resolve('typescript/bin/tsc');
    execute(process.execPath, tsc, '--noEmit', '--strict', '--module', 'node16', scratch('use.mts', program));
  });
}

for (const [title, argumentsOf] of Object.entries(SOURCES)) {
  describe(`the package, installed ${title}`, function () {
    this.timeout(600000);
    checkInstallation(argumentsOf);
  });
}
