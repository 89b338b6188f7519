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

  // One stale reference to any node would keep all the later ones.
  const LINKED_QUEUES = {
    'the fields of an object': `function Queue() { this.head = this.tail = node(); }
      (function () {
        const q = new Queue();
        for (let i = 0; i < 1e6; i++) { q.tail = q.tail.next = node(); if (i > 1000) q.head = q.head.next; }
        print(length(q.head));
      })();`,
    'globals that warm code has read': `var head = node(), tail = head;
      function step(i) { tail = tail.next = node(); if (head.next !== null && i > 1000) head = head.next; }
      for (var i = 0; i < 1e6; i++) step(i);
      print(length(head));`,
    'captured variables': `(function () {
        let head = node(), tail = head;
        const add = () => { tail = tail.next = node(); }, take = () => { head = head.next; };
        for (let i = 0; i < 1001; i++) add();
        for (let round = 0; round < 1000; round++) {
          for (let i = 0; i < 1000; i++) add();
          for (let i = 0; i < 1000; i++) take();
        }
        print(length(head));
      })();`,
  };
  for (const [holder, program] of Object.entries(LINKED_QUEUES)) {
    it(`frees what has left a linked queue held by ${holder}`, () => {
      const helpers = `function node() { return { next: null, load: [1, 2, 3, 4, 5, 6, 7, 8] }; }
        function length(list) { let count = 0; for (; list !== null; list = list.next) count++; return count; }`;
      assert.equal(run('--max-heap', '24', '-e', `${helpers}\n${program}`).stdout, '1002\n');
    });
  }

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
