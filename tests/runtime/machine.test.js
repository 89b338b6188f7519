const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { Kind, Root, State, Stop } = require('../../src/runtime');
const {
  MB,
  EXIT,
  SPIN,
  allocateInline,
  asString,
  callNative,
  newMachine,
  register,
  run,
  useMachines,
} = require('./guest-code');

const PRELUDE = `
  require(${JSON.stringify(require.resolve('../../tools/typescript-hook.js'))});
  const { newMachine, run, EXIT, SPIN } = require(${JSON.stringify(require.resolve('./guest-code'))});`;

describe('the machine', () => {
  const start = useMachines();

  it('lays out the stack, the code and the heap', () => {
    const machine = start();
    assert.equal(machine.heapAddress % 2 ** 32, 0);
    assert.equal(machine.codeAddress + machine.code.length, machine.heapAddress);
    assert.equal(machine.stackTop - machine.readAddress(State.stackLimit), MB);
  });

  it('exits and resumes', () => {
    const machine = start();
    const incrementRax = [0x48, 0xff, 0xc0];
    const pushRax = [0x50];
    machine.writeAddress(register(0), 2 ** 40);
    assert.equal(run(machine, incrementRax, pushRax, EXIT, incrementRax, EXIT), Stop.Exit);
    assert.equal(machine.readAddress(State.exitAddress), machine.codeAddress + 4 + EXIT.length);
    assert.equal(machine.readAddress(register(4)), machine.stackTop - 8);
    assert.equal(machine.stack.getBigUint64(machine.stack.byteLength - 8, true), 2n ** 40n + 1n);
    assert.equal(machine.resume(), Stop.Exit);
    assert.equal(machine.readAddress(register(0)), 2 ** 40 + 2);
  });

  it('keeps every other register through a collecting allocation', () => {
    const machine = start({ gcStress: 1 });
    const kept = [1, 2, 3, 5, 6, 7, 8, 9, 10, 12, 13, 14];
    for (const number of kept) machine.writeAddress(register(number), 2 ** 40 + number);
    for (let i = 0; i < 16; i++) machine.heap.f64[State.floatRegisters / 8 + i] = i + 0.5;
    assert.equal(run(machine, [0x50], allocateInline(Kind.Bytes, 16), EXIT), Stop.Exit);
    assert.ok(machine.gcStatistics().collections > 0);
    for (const number of kept) assert.equal(machine.readAddress(register(number)), 2 ** 40 + number);
    for (let i = 0; i < 16; i++) assert.equal(machine.heap.f64[State.floatRegisters / 8 + i], i + 0.5);
  });

  for (const [name, code, reason] of [
    ['an illegal instruction', [0x0f, 0x0b], /illegal/],
    ['a load from address 0', [0x31, 0xc0, 0x8b, 0x00], /memory/],
    ['a division by zero', [0x31, 0xc9, 0xf7, 0xf1], /arithmetic/],
    ['running off the stack', [0xe8, 0xfb, 0xff, 0xff, 0xff], /memory/],
    ['a write to the code', [0x41, 0x88, 0x47, 0xff], /memory/],
  ]) {
    it(`stops with a fault at ${name}`, () => {
      const machine = start();
      assert.equal(run(machine, code), Stop.Fault);
      assert.match(machine.faultReason(), reason);
      const offset = machine.readAddress(State.exitAddress) - machine.codeAddress;
      assert.ok(offset >= 0 && offset < code.length, `at ${offset}`);
      assert.equal(run(machine, EXIT), Stop.Exit);
    });
  }

  it('leaves a fault signal from outside the guest to the earlier handler', () => {
    const script = `${PRELUDE} newMachine(); process.kill(process.pid, 'SIGFPE');`;
    assert.equal(spawnSync(process.execPath, ['-e', script]).signal, 'SIGFPE');
  });

  it('times out in a loop, and in a loop of helpers, and can go on', () => {
    const machine = start({ verify: false });
    const collect = callNative('collectGarbage');
    for (const code of [SPIN, [...collect, 0xeb, -collect.length - 2]]) {
      machine.setTimeout(5);
      assert.equal(run(machine, code), Stop.Timeout);
      assert.equal(run(machine, EXIT), Stop.Exit);
    }
  });

  it('holds a time-out that fell due in the host, until it is cancelled', async () => {
    const machines = [start(), start()];
    for (const machine of machines) machine.setTimeout(1);
    await new Promise((resolve) => setTimeout(resolve, 20));
    machines[1].setTimeout(0);
    assert.deepEqual(
      machines.map((machine) => run(machine, EXIT)),
      [Stop.Timeout, Stop.Exit],
    );
  });

  it('turns SIGINT into a stop while asked to', () => {
    const script = `${PRELUDE}
      const machine = newMachine();
      machine.catchInterrupts(true);
      process.kill(process.pid, 'SIGINT');
      require('node:fs').writeSync(1, String(run(machine, SPIN)));
      machine.catchInterrupts(false);
      process.kill(process.pid, 'SIGINT');
      run(machine, SPIN);`;
    const { stdout, signal } = spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' });
    assert.deepEqual([stdout, signal], [String(Stop.Interrupt), 'SIGINT']);
  });

  it('runs, faults and times out in worker threads', async () => {
    const script = `${PRELUDE}
      const machine = newMachine();
      machine.setTimeout(20);
      const stops = [run(machine, SPIN), run(machine, [0xe8, 0xfb, 0xff, 0xff, 0xff]), run(machine, EXIT)];
      require('node:worker_threads').parentPort.postMessage(stops);`;
    const results = await Promise.all([0, 1].map(() => once(new Worker(script, { eval: true }), 'message')));
    for (const [stops] of results) assert.deepEqual(stops, [Stop.Timeout, Stop.Fault, Stop.Exit]);
  });

  it('saves in an image what the roots reach, and no more', () => {
    const first = start();
    const key = first.heap.intern('kept');
    const large = 'x'.repeat(100_000);
    const cell = first.heap.fromHost([large, first.heap.fromHost(12n), asString(key)]).payload;
    first.heap.setRoot(Root.libraryVariables, cell);
    const pinned = first.heap.newString(large + large);
    first.heap.pin(pinned);
    const image = first.saveImage();
    assert.ok(image.length < 2 * large.length);
    assert.equal(first.heap.readString(pinned), large + large);

    const { heap } = start({ image });
    heap.callNative('collectGarbage');
    assert.equal(heap.root(Root.libraryVariables), cell);
    assert.deepEqual(
      [8, 16].map((offset) => heap.toHost(heap.readBoxed(cell + offset))),
      [large, 12n],
    );
    assert.equal(heap.intern('kept'), key);
  });

  it('refuses a damaged image and impossible sizes', () => {
    const image = start().saveImage();
    assert.throws(() => start({ image: image.subarray(0, 999) }), /image is damaged/);
    assert.throws(() => start({ image: new Uint8Array(0) }), /image is damaged/);
    assert.throws(() => start({ stackBytes: -1 }), /stack size must be/);
  });

  it('throws when used after dispose', () => {
    const machine = start();
    machine.dispose();
    assert.throws(() => machine.resume(), /disposed/);
    assert.equal(machine.heap.u8.length, 0);
  });

  it('leaves resident memory flat over many machines', () => {
    const image = start().saveImage();
    const residentAfter = (count) => {
      for (let i = 0; i < count; i++) {
        const machine = newMachine({ image });
        machine.setTimeout(60_000);
        run(machine, EXIT);
        machine.dispose();
      }
      return process.memoryUsage.rss();
    };
    const before = residentAfter(50);
    assert.ok(residentAfter(500) - before < 32 * MB);
  });
});
