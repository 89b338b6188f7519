'use strict';
const path = require('node:path');
const vm = require('node:vm');
const { buildSync } = require('esbuild');

/** The exports of a module of src/, bundled and run where there is nothing but ECMAScript. */
function loadInBareRealm(entry) {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(__dirname, '../../src', entry)],
    bundle: true,
    write: false,
    platform: 'neutral',
    mainFields: ['main'],
    format: 'iife',
    globalName: 'exported',
  });
  return vm.runInNewContext(`delete globalThis.console; ${outputFiles[0].text}; exported`);
}

module.exports = { loadInBareRealm };
