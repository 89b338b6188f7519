'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { CALL_NAMES, kindOf, PRESETS, RESULT_OFFSET, RunEvent, serviceOf } = require('../../src/compiler/protocol');
const { builtAssets } = require('../../src/engine/assets');
const { State, Tag } = require('../../src/runtime');
const { useMachines } = require('../runtime/guest-code');
const { loadInBareRealm } = require('../support/bare-realm');

const SOURCE = `
  function sum(n) { let total = 0; for (let i = 0; i < n; i++) total += { i }.i; return total; }
  sum(100000)`;

describe('the compiler, where there is nothing of Node', () => {
  const start = useMachines();
  let compiler;
  before(() => (compiler = loadInBareRealm('compiler/index.ts')));

  /** All that an embedder must do, for a script that needs no service but the compiler's own. */
  function evaluate(text, preset) {
    const library = compiler.decodeLibrary(new Uint8Array(fs.readFileSync(builtAssets.libraryPath)));
    const machine = start({ image: builtAssets.image('bare', false).heap });
    const { heap } = machine;
    const now = () => assert.fail('A session that is not timed read the clock');
    const calls = compiler.createSession(machine, { library, now }, JSON.stringify(PRESETS[preset]));
    assert.deepEqual(
      CALL_NAMES.filter((name) => typeof calls[name] !== 'function'),
      [],
    );
    heap.writeBoxed(State.hostValues, { tag: Tag.Cell, payload: calls.compile('script', 0, 'main.js', text) });
    calls.enter(calls.libraryFunction('runScript'), 1);
    for (;;) {
      calls.beforeRun();
      const event = calls.afterRun(machine.resume(false));
      if (event === RunEvent.Returned) return heap.readBoxed(RESULT_OFFSET).payload;
      if (event === RunEvent.Resume) continue;
      assert.equal(kindOf(event), RunEvent.Service);
      assert.equal(calls.serviceName(serviceOf(event)), 'invalidate');
      calls.invalidate(heap.readBoxed(State.hostArguments).payload);
      heap.writeBoxed(State.hostValues, { tag: Tag.Undefined, payload: 0 });
      calls.finishService();
    }
  }

  for (const preset of ['analysis', 'eager', 'thesis', 'full']) {
    it(`compiles and runs a script under ${preset}`, () => assert.equal(evaluate(SOURCE, preset), 4999950000));
  }
});
