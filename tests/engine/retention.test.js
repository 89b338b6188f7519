'use strict';
// A queue of which one node is live fits a small heap, whatever once held its first node.
const assert = require('node:assert/strict');
const { Engine } = require('../..');
const { run } = require('../support/lazuli');

const NODES = 1.5e6;
const PRELUDE = `const node = () => ({ next: null, a: 0, b: 0 });
  function walk(head) { for (let i = 0; i < ${NODES}; i++) head = head.next = node(); print('done'); }`;

const PROGRAMS = {
  'a loop counter': `class Queue {
      constructor() { this.head = this.tail = { value: 0, next: null }; }
      push(value) { this.tail = this.tail.next = { value, next: null }; }
      shift() { return (this.head = this.head.next).value; }
    }
    const queue = new Queue();
    for (let i = 0; i < 3e6; i++) { queue.push(i); queue.shift(); }
    print('done');`,
  'a counter that the library is formatting': `let head = node();
    for (let i = 0; i < ${NODES}; i++) { head = head.next = node(); head.a = 'item ' + i; }
    print('done');`,
  'a size that the allocator is given': `let head = node();
    for (let i = 0; i < 2000; i++) { head = head.next = node(); head.a = new Uint8Array(400000 + 8 * i); }
    print('done');`,
  'a global that nested loops replace': `let head = {}, tail = head;
    function step() { tail = tail.next = node(); head = head.next; }
    for (let k = 0; k < 1500; k++) for (let i = 0; i < 1000; i++) step();
    print('done');`,
  'an argument': 'walk(node());',
  "a caller's dead variable": 'function main() { const first = node(); first.a = 1; walk(first); return 1; } main();',
  'an object of options': 'function start({ first }) { walk(first); } start({ first: node() });',
  'an object of a shape that only a cache knows':
    "function start(o, key) { o[key] = node(); walk(o[key]); } start({}, 'x' + 1);",
  "a built-in's options":
    'function main() { const first = node(); new Error("", { cause: first }); walk(first); } main();',
  'a closure that ran once':
    'function make() { const first = node(); [1].forEach(() => first.a++); return first; } walk(make());',
  'a property that hot code saw unchanged': `const queue = { head: node() };
    const peek = () => queue.head.a;
    for (let i = 0; i < 50000; i++) peek();
    const first = [queue.head];
    queue.head = null;
    walk(first.pop());`,
  "a generator's frame": `function* nodes() { let a = 1, first = node(); yield a; let head = first; for (;;) yield (head = head.next = node()); }
    let count = 0;
    for (const _ of nodes()) if (++count === ${NODES}) break;
    print('done');`,
  "an async function's frame": 'async function main() { const first = node(); await 0; walk(first); } main();',
  'a caught exception': 'try { throw node(); } catch (first) { walk(first); }',
};

describe('the roots of the collector', () => {
  for (const [holder, program] of Object.entries(PROGRAMS)) {
    it(`keep nothing alive through ${holder}`, () => {
      for (const preset of ['full', 'thesis', 'baseline']) {
        const { status, stdout, stderr } = run('--preset', preset, '--max-heap', '24', '-e', `${PRELUDE}\n${program}`);
        assert.deepEqual([status, stdout.slice(-5), stderr], [0, 'done\n', ''], preset);
      }
    });
  }
});

describe("a function's only closure", () => {
  it('is not its second, whenever the first is found dead', () => {
    const program = `let total = 0;
      function step() { let sum = 0; new Map([[1, 2], [3, 4]]).forEach((v) => (sum += v)); total += sum; }
      for (let i = 0; i < 3008; i++) if (i >= 3000) step();
      total`;
    for (let gcStress = 1; gcStress <= 120; gcStress++) {
      const engine = new Engine({ gcStress, hotAfter: 10 });
      assert.equal(engine.evaluate(program), 48, `with a collection at every ${gcStress}th allocation`);
      engine.dispose();
    }
  });
});
