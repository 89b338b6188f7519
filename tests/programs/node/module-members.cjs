const Module = require('node:module');
const { basename, join } = require('node:path');
const at = (name) => join(__dirname, 'fixtures/loading', name);
const names = (modules) => modules.map(({ filename }) => basename(filename));

const { loadedAtFirst, missing } = require(at('child.cjs'));
const child = require.cache[at('child.cjs')];
print(Object.keys(child), Object.keys(require), child instanceof Module, child.parent === module);
print(loadedAtFirst, child.loaded, child.paths[0] === at('node_modules'), child.paths.at(-1));
print(require.resolve.paths('fs'), require.resolve.paths('./x')[0] === __dirname, require.resolve.paths('x')[0] === module.paths[0]);

require(at('reexports.cjs'));
require(at('plain.cjs'));
for (const fail of [
  missing,
  () => require(at('fails.cjs')),
  () => require(''),
  () => require(1),
  () => require('hidden'),
  () => require.resolve('x', { paths: 1 }),
  () => Module.createRequire('relative'),
]) {
  try {
    fail();
  } catch (error) {
    print(error.code, error.message.split('\n')[0], error.requireStack?.slice(0, 1).map((path) => basename(path)));
  }
}
print(names(module.children), at('fails.cjs') in require.cache);

module.paths.push(at('extra'));
print(require('hidden'), require.resolve('./hidden', { paths: [at('extra')] }) === at('extra/hidden.js'));
print(Module.createRequire(at('extra/'))('./hidden'));

require.extensions['.txt'] = (loading, filename) =>
  loading._compile(`module.exports = ${JSON.stringify(require('fs').readFileSync(filename, 'utf8').trim())}`, filename);
print(require(at('notes')));

require.cache.os = { exports: 'replaced' };
print(require('os'), typeof require('node:os'));

const load = Module._load;
Module._load = (request, ...rest) => (request === 'mocked' ? 'a mock' : load(request, ...rest));
print(require('mocked'));
print(typeof { ...require('module') }.createRequire);
