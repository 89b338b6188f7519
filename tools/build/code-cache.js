'use strict';
// Runs a small program, and saves the bytecode that V8 has made of the bundle by then.
const fs = require('node:fs');
const { cachePath, loadBundle } = require('../../bin/bundle');

fs.rmSync(cachePath, { force: true });
const { exports: command, createCache } = loadBundle();
const output = new command.TextOutput();
const code = command.runCommandLine(['--timeout', '20000', `${__dirname}/warm-up.js`], {
  stdout: output,
  stderr: output,
});
if (code === 0) fs.writeFileSync(cachePath, createCache());
else console.error(`The warm-up program failed, so there is no code cache:\n${output.text}`);
process.exitCode = code;
