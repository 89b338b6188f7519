const assert = require('node:assert/strict');
const { Kind, State, Stop } = require('../../src/runtime');
const guest = require('./guest-code');

const { MB, EXIT, GROW_LIST, allocateInline, asObject, callNative, int32, register, repeat, run } = guest;

function listLength({ heap }) {
  let length = 0;
  for (let cell = heap.u32[register(3) / 4]; cell; cell = heap.read(cell, 'slots')) length++;
  return length;
}

/** mov esi, Bytes; mov edx, size; call allocateCell */
const allocateBytes = (size) => [0xbe, ...int32(Kind.Bytes), 0xba, ...int32(size), ...callNative('allocateCell')];

function vectorOf(heap, kind, values) {
  const vector = heap.allocate(kind, 8 + 8 * values.length);
  values.forEach((value, i) => heap.writeBoxed(vector + 8 + 8 * i, heap.fromHost(value)));
  heap.pin(vector);
  return () => values.map((_, i) => heap.toHost(heap.readBoxed(vector + 8 + 8 * i)));
}

const newObject = (heap) => asObject(heap.allocate(Kind.Ordinary, 24));

describe('the collector', () => {
  const start = guest.useMachines();

  it('runs 50 million short-lived objects through a few megabytes', () => {
    const machine = start({ verify: false });
    assert.equal(run(machine, repeat(50e6, allocateInline(Kind.Ordinary, 32)), EXIT), Stop.Exit);
    const { allocatedBytes, peakHeapBytes } = machine.gcStatistics();
    assert.ok(Math.abs(allocatedBytes - 32 * 50e6) < MB);
    assert.ok(peakHeapBytes < 32 * MB);
  });

  it('keeps a long list that only a register holds, with garbage between its cells', () => {
    const machine = start();
    assert.equal(run(machine, repeat(1e6, [...GROW_LIST, ...allocateInline(Kind.Bytes, 32)]), EXIT), Stop.Exit);
    assert.equal(listLength(machine), 1e6);
    const { collections } = machine.gcStatistics();
    assert.ok(collections > 0 && collections < 20, `${collections} collections`);
  });

  it('collects at every Nth allocation under stress', () => {
    const machine = start({ gcStress: 10 });
    assert.equal(run(machine, repeat(1000, GROW_LIST), EXIT), Stop.Exit);
    assert.equal(listLength(machine), 1000);
    assert.ok(Math.abs(machine.gcStatistics().collections - 100) <= 1);
  });

  it('stops at the heap limit, and goes on once the cells are dropped', () => {
    const machine = start({ maxHeapBytes: 4 * MB });
    assert.equal(run(machine, repeat(1e6, GROW_LIST), EXIT), Stop.OutOfMemory);
    assert.equal(run(machine, allocateBytes(5 * MB), EXIT), Stop.OutOfMemory);
    assert.equal(run(machine, repeat(100, allocateBytes(MB)), EXIT), Stop.Exit);
    assert.ok(machine.gcStatistics().peakHeapBytes <= 4 * MB);
  });

  it('never collects in the host, but does on resuming', () => {
    const machine = start({ maxHeapBytes: 4 * MB });
    for (let i = 0; i < 20; i++) machine.heap.allocate(Kind.Bytes, MB);
    assert.equal(machine.heap.collections, 0);
    assert.equal(run(machine, EXIT), Stop.Exit);
    assert.equal(machine.heap.collections, 1);
    assert.throws(() => machine.heap.allocate(Kind.Bytes, 2 ** 32 - 8), { name: 'HeapExhausted' });
  });

  it('gives zeroed cells of every size when it reuses memory', () => {
    const { heap } = start({ verify: false });
    for (let round = 0; round < 2; round++) {
      for (let size = 8; size < 70_000; size += size < 600 ? 8 : 997) {
        const cell = heap.allocate(Kind.Bytes, size);
        const bytes = heap.u8.subarray(cell + 8, cell + size);
        assert.ok(bytes.every((byte) => byte === 0));
        bytes.fill(0xff);
      }
      heap.callNative('collectGarbage');
    }
  });

  it('takes interior pointers in the registers and on the stack as roots', () => {
    const machine = start();
    const { heap, stack } = machine;
    const cells = [40, 1000, 100_000, 48].map((size) => asObject(heap.allocate(Kind.Ordinary, size)));
    const read = vectorOf(heap, Kind.WeakValues, cells);
    machine.writeAddress(register(1), machine.heapAddress + cells[0].payload + 39);
    heap.writeBoxed(State.floatRegisters, cells[1]);
    stack.setUint32(stack.byteLength - 4, cells[2].payload + 99_999, true);
    machine.writeAddress(register(4), machine.stackTop - 8);
    heap.callNative('collectGarbage');
    assert.deepEqual(read(), [...cells.slice(0, 3), undefined]);
  });

  it('does not revive a dead cell for a stale root', () => {
    const machine = start();
    const { heap } = machine;
    const [neighbour, dead] = [newObject(heap), newObject(heap)];
    heap.pin(neighbour.payload);
    heap.write(dead.payload, 'slots', heap.allocate(Kind.Values, 100_000));
    heap.callNative('collectGarbage');
    machine.writeAddress(register(0), dead.payload);
    assert.doesNotThrow(() => heap.callNative('collectGarbage'));
  });

  it('counts pins', () => {
    const { heap } = start();
    const objects = Array.from({ length: 3000 }, () => newObject(heap));
    const read = vectorOf(heap, Kind.WeakValues, objects);
    for (const { payload } of [...objects, objects[7]]) heap.pin(payload);
    heap.callNative('collectGarbage');
    assert.deepEqual(read(), objects);
    for (const { payload } of objects) heap.unpin(payload);
    heap.callNative('collectGarbage');
    assert.deepEqual(read().filter(Boolean), [objects[7]]);
  });

  it('follows a long chain of ephemerons, and clears it when its head dies', () => {
    const { heap } = start();
    const keys = Array.from({ length: 50_001 }, () => newObject(heap));
    const pairs = keys.slice(1).flatMap((value, i) => [value, keys[i]]);
    const read = vectorOf(heap, Kind.Ephemerons, pairs);
    heap.pin(keys.at(-1).payload);
    heap.callNative('collectGarbage');
    assert.ok(read().every(Boolean));
    heap.unpin(keys.at(-1).payload);
    heap.callNative('collectGarbage');
    assert.ok(read().every((value, i) => value === (i % 2 ? undefined : null)));
  });

  it('reports a dangling reference when verifying', () => {
    const machine = start();
    machine.heap.write(newObject(machine.heap).payload, 'slots', 0x7000_0000);
    assert.equal(run(machine, callNative('collectGarbage'), EXIT), Stop.Fault);
    assert.match(machine.faultReason(), /reference to no live cell \(0x70000000\)/);
  });
});
