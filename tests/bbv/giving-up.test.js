'use strict';
// Every kind of bet is given up in the end, so that a program which keeps breaking one stops compiling.
const assert = require('node:assert/strict');
const vm = require('node:vm');
const { Engine } = require('../..');

const PROGRAMS = {
  "a prototype's prototype is swapped": `function A() {}
    const a = new A(),
      one = { x: 1 },
      two = { x: 2 };
    let s = 0;
    for (let i = 0; i < N; i++) {
      Object.setPrototypeOf(A.prototype, i & 1 ? one : two);
      s += a.x;
    }`,
  "an object's own prototype is swapped": `const a = { y: 1 },
      one = { x: 1 },
      two = { x: 2 };
    let s = 0;
    for (let i = 0; i < N; i++) {
      Object.setPrototypeOf(a, i & 1 ? one : two);
      s += a.x + a.y;
    }`,
  'the superclass is swapped': `class P {
      m() { return 1; }
    }
    class Q {
      m() { return 2; }
    }
    class B extends P {
      m() { return super.m(); }
    }
    const b = new B();
    let s = 0;
    for (let i = 0; i < N; i++) {
      Object.setPrototypeOf(B.prototype, (i & 1 ? P : Q).prototype);
      s += b.m() + (b instanceof P);
    }`,
  'the prototype of Array.prototype is swapped': `let s = 0;
    const one = {},
      two = {};
    for (let i = 0; i < N; i++) {
      Object.setPrototypeOf(Array.prototype, i & 1 ? one : two);
      const a = [1];
      a.push(2);
      s += a.slice().length;
    }`,
  'a global comes and goes': `let s = 0;
    for (let i = 0; i < N; i++) {
      globalThis.q = i;
      s += q;
      delete globalThis.q;
    }`,
  'a property turns into an accessor and back': `class A {}
    const a = new A();
    let s = 0;
    for (let i = 0; i < N; i++) {
      Object.defineProperty(
        A.prototype,
        'x',
        i & 1
          ? { value: 1, configurable: true }
          : {
              get() { return 2; },
              configurable: true,
            },
      );
      s += a.x;
    }`,
  'a method comes and goes': `class A {}
    const a = new A();
    let s = 0;
    for (let i = 0; i < N; i++) {
      A.prototype.m = () => 1;
      s += a.m();
      delete A.prototype.m;
    }`,
  'a built-in is deleted and put back': `let s = 0;
    const e = RegExp.prototype.exec;
    for (let i = 0; i < N; i++) {
      delete RegExp.prototype.exec;
      RegExp.prototype.exec = e;
      s += 'ab'.replace(/a/, '').length;
    }`,
  'each class is new, and its field changes type': `let s = 0;
    function f(o) { return o.x; }
    for (let i = 0; i < N; i++) {
      class A {
        constructor() { this.x = 1; }
      }
      const a = new A();
      s += f(a);
      a.x = 's';
      a.y = 1;
    }`,
  'each dictionary is new, and its entry changes type': `let s = 0;
    function f(o) { return o.x; }
    for (let i = 0; i < N; i++) {
      const a = { x: 1, y: 2 };
      delete a.y;
      s += f(a);
      a.x = 's';
    }`,
};

describe('a bet that keeps breaking', () => {
  function invalidationsOf(program, turns) {
    const source = `const N = ${turns}; ${program}; s`;
    const engine = new Engine({ stats: true, hotAfter: 100 });
    try {
      assert.equal(engine.evaluate(source), vm.runInNewContext(source));
      return engine.stats().invalidations;
    } finally {
      engine.dispose();
    }
  }

  for (const [change, program] of Object.entries(PROGRAMS)) {
    it(`is given up when ${change}`, () => {
      const early = invalidationsOf(program, 1500);
      assert.ok(early > 0);
      assert.equal(invalidationsOf(program, 4000), early);
    });
  }
});
