'use strict';
// `npm run sanitize [-- MOCHA ARGUMENTS]`: runs tests with the addon built under AddressSanitizer and UBSan.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { nodeGypArguments } = require('./node-gyp');

const root = path.resolve(__dirname, '..');
const folder = path.join(root, 'build/sanitize');
/** The programs run only under collector stress: the presets make no difference to the C code. */
const DEFAULT_TESTS = [
  'tests/runtime/*.test.js',
  'tests/services/*.test.js',
  'tests/programs.test.js',
  '--invert',
  '--grep',
  ' --preset ',
];

function buildAddon() {
  for (const name of ['native', 'binding.gyp']) {
    fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true, preserveTimestamps: true });
  }
  const options = {
    cwd: folder,
    env: { ...process.env, GYP_DEFINES: 'sanitize=1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  };
  execFileSync(process.execPath, nodeGypArguments(), options);
  return path.join(folder, 'build/Release/lazuli.node');
}

const env = {
  ...process.env,
  LAZULI_ADDON: buildAddon(),
  // Node itself is not instrumented, so the sanitizer's runtime has to be loaded before it.
  LD_PRELOAD: execFileSync(process.env.CC ?? 'cc', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim(),
  // Node frees little at exit; the collector must see C locals on the real stack; and tests measure resident memory,
  // and expect SIGFPE to end a process.
  ASAN_OPTIONS: 'detect_leaks=0:detect_stack_use_after_return=0:quarantine_size_mb=8:handle_sigfpe=0',
  UBSAN_OPTIONS: 'print_stacktrace=1',
};
const tests = process.argv.length > 2 ? process.argv.slice(2) : DEFAULT_TESTS;
const mocha = [require.resolve('mocha/bin/mocha.js'), ...tests];
process.exitCode = spawnSync(process.execPath, mocha, { cwd: root, env, stdio: 'inherit' }).status ?? 1;
