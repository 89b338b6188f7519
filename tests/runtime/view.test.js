const assert = require('node:assert/strict');
const fc = require('fast-check');
const { CELLS, NATIVE_NAMES, State } = require('../../src/runtime');
const { loadInBareRealm } = require('../support/bare-realm');
const { texts } = require('../support/texts');
const { useMachines } = require('./guest-code');

const check = (...arguments_) => fc.assert(fc.property(...arguments_), { seed: 1, numRuns: 300 });

describe("a heap on the addon's host", () => {
  const start = useMachines();

  it('gives back any text, and leaves its neighbours whole', () => {
    const { heap } = start();
    check(fc.array(texts, { maxLength: 4 }), (strings) => {
      const cells = strings.map((text) => heap.newString(text));
      cells.forEach((cell, i) => assert.equal(heap.readString(cell), strings[i]));
    });
  });

  it('gives back any BigInt', () => {
    const { heap } = start();
    check(fc.bigInt(), (value) => heap.readBigInt(heap.newBigInt(value)) === value);
  });
});

describe('a heap where there is nothing of Node', () => {
  const CELL = 2 ** 19;
  let view;
  before(() => (view = loadInBareRealm('runtime/view.ts')));
  const heapOn = (host, memory = new ArrayBuffer(2 * CELL)) =>
    new view.Heap(host, {
      u8: new Uint8Array(memory),
      u16: new Uint16Array(memory),
      i32: new Int32Array(memory),
      u32: new Uint32Array(memory),
      f64: new Float64Array(memory),
      cards: new Uint8Array(CELL),
    });

  it('asks its host to allocate, and to copy only long or wide text', () => {
    const memory = new ArrayBuffer(2 * CELL);
    const calls = [];
    const callNative = (index) => {
      calls.push(NATIVE_NAMES[index]);
      new Uint32Array(memory)[State.nativeIntegers >>> 2] = CELL;
      return view.Stop.Exit;
    };
    const heap = heapOn({ callNative, writeText: (...rest) => calls.push(rest), readText: () => 'long' }, memory);
    const [long, chars] = ['a'.repeat(100), CELL + CELLS.StringCell.size];
    for (const text of ['ab', long, '\ud800']) heap.newString(text);
    const allocation = 'allocateString';
    assert.deepEqual(calls, [allocation, allocation, [long, chars, false], allocation, ['\ud800', chars, true]]);
    assert.deepEqual(
      [heap.readText(chars, chars + 2, false), heap.readText(chars, chars + 100, false)],
      ['ab', 'long'],
    );
  });

  it("turns its host's failures into errors", () => {
    const full = heapOn({ callNative: () => view.Stop.OutOfMemory, newBigInt: () => 0 });
    assert.throws(() => full.newString('a'), view.HeapExhausted);
    assert.throws(() => full.newBigInt(1n), view.HeapExhausted);
    const broken = heapOn({ callNative: () => view.Stop.Fault, faultReason: () => 'a bad cell' });
    assert.throws(() => broken.newString('a'), /corrupt: a bad cell/);
  });
});
