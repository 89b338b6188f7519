'use strict';
const assert = require('node:assert/strict');
const { verifyFunction } = require('../../src/ir');
const { TypeSet } = require('../../src/ir/lower/context');
const { Types } = require('../../src/runtime/tags');
const { irOf, listingOf } = require('./support');

const count = (listing, pattern) => listing.match(new RegExp(pattern, 'g'))?.length ?? 0;

describe('lowering', () => {
  it('names sets of tags as the runtime does', () => {
    for (const name of Object.keys(TypeSet).filter((key) => isNaN(key))) assert.equal(TypeSet[name], Types[name], name);
  });

  it('makes no code for copies and unused values', () => {
    const listing = listingOf('function f(a, b) { var c = a, unused = () => 1; const d = c; return d + b }');
    assert.equal(listing, 'b0(v0, v1, v2, v3, v4):\n  v6 = callLibrary add v3, v4\n  return v6');
  });

  it('carries round a loop only what it assigns and something uses', () => {
    const { blocks } = irOf(
      'function f(n) { var kept = n++, dead; for (var i = 0; i < n; i++) dead = i; return kept }',
    );
    assert.deepEqual(
      blocks.filter((block) => block.isLoopHeader).map((block) => block.parameters.length),
      [1],
    );
  });

  it('counts the loops that a block is in', () => {
    const { blocks } = irOf('function f(a) { while (a) { while (a()) a.x = 1; if (a.y) return 1 } }');
    assert.equal(Math.max(...blocks.map((block) => block.loopDepth)), 2);
    for (const block of blocks) if (block.edges.length === 0) assert.equal(block.loopDepth, 0);
  });

  it('keeps only captured variables in scopes, and says what it knows of them', () => {
    const text =
      'function outer(p) { const once = 1; let many = 0, plain = 2; many++; return function f() { return once + many } }';
    assert.deepEqual(listingOf(text).match(/\[.*?\]/g), ['[1 once initialised]', '[2 initialised]']);
  });

  it('checks a dead zone only where the declaration may not have run', () => {
    const checks = (body) => count(listingOf(`function outer() { ${body} function f() { return x } }`), 'isHole');
    assert.equal(checks('const x = 1; f();'), 0);
    assert.equal(checks('function g() { f() } const x = 1; g();'), 0);
    assert.equal(checks('f(); const x = 1;'), 1);
    assert.equal(checks('g(); const x = 1; function g() { f() }'), 1);
  });

  it('makes an arguments object on entry only if it escapes', () => {
    const makesObject = (body) => /create\w*Arguments/.test(listingOf(`function f(a) { ${body} }`));
    assert.equal(makesObject('return arguments.length + arguments[0]'), false);
    assert.equal(makesObject('a = 1; return arguments.length'), false);
    assert.equal(makesObject('a = 1; return arguments[0]'), true);
    assert.equal(makesObject('return arguments'), true);
    assert.match(listingOf('function f() { return g.apply(this, arguments) }'), /callForwarding/);
  });

  it('searches the cases of a switch on integers', () => {
    const cases = Array.from({ length: 64 }, (_, i) => `case ${i}: return ${i};`).join('');
    const listing = listingOf(`function f(x) { switch (x) { ${cases} } }`);
    assert.equal(count(listing, 'strictlyEqual'), 0);
    assert.ok(count(listing, 'lessI32') >= 15);
  });

  it('tells arithmetic when only 32 bits of it are wanted', () => {
    assert.match(listingOf('function f(a, b) { return (a + b) | 0 }'), /addTruncated/);
    assert.doesNotMatch(listingOf('function f(a, b) { return (a | 0) + b }'), /addTruncated/);
  });

  it('slows only the scopes that eval can see', () => {
    assert.doesNotMatch(listingOf('function g() { eval("") } function f(a) { return a }'), /Scope|Variable/);
  });

  it('is checked by a verifier that notices a lost value', () => {
    const ir = irOf('function f(a) { a.x; return a }');
    ir.blocks[0].instructions[0].dead = [ir.slots[3]];
    assert.throws(() => verifyFunction(ir), /v3 is not in its slot/);
  });
});
