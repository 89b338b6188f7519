'use strict';
// What a test program should print: its `.out` file, or else what it prints under Node.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');

const NODE_SHELL = require.resolve('../../tools/node-shell');

function expectedOutput(program) {
  const recorded = program.replace(/\.\w+$/, '.out');
  if (fs.existsSync(recorded)) return fs.readFileSync(recorded, 'utf8');
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return execFileSync(process.execPath, ['--no-warnings', NODE_SHELL, program], {
    encoding: 'utf8',
    env,
    stdio: 'pipe',
  });
}

module.exports = { expectedOutput };
