'use strict';
// Runs files under Node as Lazuli's command does: as classic scripts in one global scope, with `print`, `load` and `read`.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');

const { stdout } = process;
const files = process.argv.slice(2).map((file) => path.resolve(file));

globalThis.print = (...values) => void stdout.write(`${values.map(String).join(' ')}\n`);
globalThis.read = (file) => readFileSync(file, 'utf8');
const load = (filename) =>
  vm.runInThisContext(readFileSync(filename, 'utf8'), {
    filename,
    importModuleDynamically: vm.constants?.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  });
globalThis.load = load;
globalThis.require = createRequire(files[0]);

for (const file of files) {
  if (file.endsWith('.mjs')) import(pathToFileURL(file));
  else if (file.endsWith('.cjs')) require(file);
  else load(file);
}
