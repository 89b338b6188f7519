'use strict';
const assert = require('node:assert/strict');
const { run } = require('../support/lazuli');

describe('collections and the collector', () => {
  it('uses a Map as a queue in bounded memory', () => {
    const program = `const queue = new Map(), stale = queue.keys();
      for (let i = 0; i < 2e6; i++) { queue.set(i, [i]); if (i >= 100) queue.delete(queue.keys().next().value); }
      stale.next().value`;
    assert.equal(run('--max-heap', '24', '-p', program).stdout, '1999900\n');
  });

  it('clears weak references and runs finalizers between turns', () => {
    const program = `let finalized = 0;
      const registry = new FinalizationRegistry(() => finalized++);
      const references = Array.from({ length: 100 }, () => new WeakRef({}));
      for (const reference of references) registry.register(reference.deref());
      (function churn(turns) {
        Array.from({ length: 1e5 }, (_, index) => ({ index }));
        if (turns > 0) setImmediate(churn, turns - 1);
        else print(finalized > 50, references.filter((reference) => !reference.deref()).length > 50);
      })(30);`;
    assert.equal(run('--max-heap', '24', '-e', program).stdout, 'true true\n');
  });
});
