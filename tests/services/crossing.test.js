'use strict';
const assert = require('node:assert/strict');
const { NOT_PLAIN, packed } = require('../../src/shell/node/packing');
const { useDifferential } = require('../support/differential');
const { run } = require('../support/lazuli');

describe('The clock', () => {
  const { callsPerTurn } = useDifferential();

  it('is read without the host', () => {
    const { host, native } = callsPerTurn(() => [performance.now(), process.hrtime(), process.uptime()]);
    assert.deepEqual([host, native.steadyTime], [{}, 3]);
  });

  it("lies between two readings of the host's", () => {
    const before = process.uptime();
    const reading = Number(run('-e', 'print(process.uptime())').stdout);
    assert.ok(before <= reading && reading <= process.uptime());
  });
});

describe("A result of the host's", () => {
  it('is packed if it is a tree of plain data', () => {
    const bytes = Uint8Array.of(1);
    assert.deepEqual(packed({ a: [1n, new Date(5)], b: bytes }), [false, 'a', [true, 1n, [5]], 'b', bytes]);
  });

  it('is left to the copier if it is anything else', () => {
    const circle = {};
    circle.next = circle;
    for (const value of [circle, [/a/], { bytes: new Uint8Array(0) }, new Map(), new Uint16Array(1)]) {
      assert.equal(packed(value), NOT_PLAIN);
    }
  });
});
