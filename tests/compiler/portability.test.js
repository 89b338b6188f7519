'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { builtAssets } = require('../../src/engine/assets');
const { State, Stop, Tag } = require('../../src/runtime');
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
    const { compileScript, decodeLibrary, Jit, PRESETS } = compiler;
    const library = decodeLibrary(new Uint8Array(fs.readFileSync(require.resolve('../../dist/library.bin'))));
    const machine = start({ image: builtAssets.image('bare', false).heap });
    const { maxVersions, switches, mode } = PRESETS[preset];
    const options = { maxVersions, switches: new Set(switches), mode, timed: (_phase, work) => work() };
    const jit = new Jit(machine, library, options);
    const script = { tag: Tag.Cell, payload: jit.infoOf(compileScript({ name: 'main.js', text }, library)) };
    jit.driver.enter(library.functionIndex('runScript'), [script]);
    for (;;) {
      assert.equal(jit.driver.resume(false), Stop.Exit);
      const event = jit.driver.handleExit();
      if (event.kind === 'returned') return event.value.payload;
      if (event.kind === 'resume') continue;
      assert.equal(event.name, 'invalidate');
      jit.invalidate(machine.heap.readBoxed(State.hostArguments).payload);
      jit.driver.finishService({ tag: Tag.Undefined, payload: 0 });
    }
  }

  for (const preset of ['analysis', 'eager', 'thesis', 'full']) {
    it(`compiles and runs a script under ${preset}`, () => assert.equal(evaluate(SOURCE, preset), 4999950000));
  }
});
