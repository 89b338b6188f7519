'use strict';
const assert = require('node:assert/strict');
const { Engine } = require('lazuli');

describe('Engine modules', () => {
  let engine;
  beforeEach(() => (engine = new Engine()));
  afterEach(() => engine.dispose());

  it('imports the modules that the host defines', async () => {
    engine.defineModule('units', 'export const kilo = await 1000');
    engine.defineModule('names.json', '["mega"]');
    const exported = await engine.evaluateModule(`
      import { kilo } from 'units';
      import names from 'names.json' with { type: 'json' };
      export default { [names[0]]: kilo ** 2 };`);
    assert.deepEqual({ ...exported }, { default: { mega: 1e6 } });
    assert.equal(await engine.evaluate('import("units").then(({ kilo }) => kilo)'), 1000);
  });

  it('names the importer and the specifier of a missing module', () => {
    assert.throws(() => engine.evaluateModule('import "absent"', 'main'), /'absent' imported from main/);
  });

  it('points at an import that does not resolve', () => {
    engine.defineModule('empty', '');
    assert.throws(() => engine.evaluateModule('\nimport { absent } from "empty"', 'main'), {
      name: 'SyntaxError',
      stack: /^main:2:10/,
    });
  });

  it('names the imported file that does not parse', async () => {
    engine.defineModule('bad.json', '{ bad');
    engine.defineModule('bad', '\nlet = 1');
    assert.throws(() => engine.evaluateModule('import "bad.json" with { type: "json" }'), { stack: /^bad.json:1:3/ });
    assert.match(await engine.evaluate('import("bad").catch((error) => error.stack)'), /at bad:2:1/);
  });

  it('checks import attributes', () => {
    engine.defineModule('data.json', '1');
    assert.throws(() => engine.evaluateModule('import "data.json"'), /needs an import attribute/);
    assert.throws(() => engine.evaluateModule('import "data.json" with { type: "css" }'), /"css" is unsupported/);
    assert.throws(() => engine.evaluateModule('import "data.json" with { mode: "x" }'), /"mode" is not supported/);
  });

  it('links a graph once its missing part is defined', async () => {
    engine.defineModule('outer', 'export * from "inner"');
    assert.throws(() => engine.evaluateModule('import "outer"'), /Cannot find module 'inner'/);
    engine.defineModule('inner', 'export const found = true');
    assert.equal((await engine.evaluateModule('export * from "outer"')).found, true);
  });

  it('rejects with what the module throws', async () => {
    await assert.rejects(engine.evaluateModule('await 0; throw new RangeError("late")'), { message: 'late' });
  });
});
