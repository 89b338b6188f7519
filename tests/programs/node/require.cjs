const requireInApp = require('./fixtures/app');
print(require('fs') === require('node:fs'), require.resolve('path'));

const typed = requireInApp('./lib/typed');
print(typed.default, typed.isModule, typed.__esModule, requireInApp('./lib/entry.mjs').kind);

const entry = requireInApp('./lib/entry');
print(entry === requireInApp('app'));
delete require.cache[require.resolve('./fixtures/app/lib/entry')];
print(entry === requireInApp('app'));

for (const specifier of ['./lib/fails', './lib/fails', './missing', 'app/hidden', 'node:missing']) {
  try {
    requireInApp(specifier);
  } catch (error) {
    print(error.code ?? error.message);
  }
}
