'use strict';
// A time-out or a full heap stops any guest soon, runs none of its code, and leaves an engine that is whole.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { Engine, OutOfMemoryError, TimeoutError } = require('../..');
const { callAndStrike } = require('../../tools/fuzz/strikes');

const VAST = '{ length: 2 ** 53 - 2 }';
/** None of these has a loop of the user's, or calls a function of the user's, so the library must have the safe point. */
const ENDLESS = [
  ...['indexOf', 'lastIndexOf', 'includes', 'reverse', 'shift', 'unshift', 'sort', 'flat'].map(
    (method) => `Array.prototype.${method}.call(${VAST}, ${method === 'sort' ? '' : 1})`,
  ),
  ...['forEach', 'some', 'find', 'filter', 'reduceRight'].map(
    (method) => `Array.prototype.${method}.call(${VAST}, Math.abs)`,
  ),
  `Array.prototype.join.call(${VAST}, '')`,
  `Array.prototype.copyWithin.call(${VAST}, 0, 1)`,
  `Array.prototype.splice.call(${VAST}, 2 ** 40, 1)`,
  'Array(2 ** 32 - 1).slice()',
  'Array(2 ** 32 - 1).concat()',
  'new Uint8Array({ length: 2 ** 30 })',
  `String.raw({ raw: new Proxy(${VAST}, { __proto__: null }) })`,
  "'a'.repeat(2e6).lastIndexOf('a'.repeat(1e6) + 'b')",
  'var dag = []; for (let i = 0; i < 60; i++) dag = [dag, dag]; dag.flat(99)',
  'var cycle = {}; Object.setPrototypeOf(cycle, new Proxy(cycle, {})); cycle instanceof Map',
];

describe('termination', () => {
  let engine;
  afterEach(() => engine?.dispose());

  /** Compiling may itself use up a short time-out. */
  function patiently(code) {
    for (let tries = 0; ; tries++) {
      try {
        return engine.evaluate(code);
      } catch (error) {
        if (!(error instanceof TimeoutError) || tries === 50) throw error;
      }
    }
  }

  for (const code of ENDLESS) {
    it(`reaches a safe point in ${code}`, () => {
      engine = new Engine({ timeoutMs: 60 });
      // Only the chain of proxies has a limit of its own.
      assert.throws(() => engine.evaluate(code), code.includes('cycle') ? /timed out|call stack/ : TimeoutError);
      assert.equal(patiently('6 * 7'), 42);
    });
  }

  it("stops a loop of the library's into which the callback was inlined", () => {
    engine = new Engine({ timeoutMs: 100, hotAfter: 2 });
    const functions = `function churn(map, turns) { map.forEach((_, key) => { if (key < turns) { map.delete(key); map.set(key + 1, 0); } }); }
      function seek(list) { return Array.prototype.find.call(list, Number.isNaN); }
      for (let i = 0; i < 200; i++) { churn(new Map([[0, 0]]), 3); seek({ length: 2 }); }`;
    patiently(functions);
    for (const call of ['churn(new Map([[0, 0]]), 2e9)', 'seek({ length: 2e9 })']) {
      assert.throws(() => engine.evaluate(call), TimeoutError);
      assert.equal(patiently('6 * 7'), 42);
    }
  });

  it('runs no handler of the program, and lets no built-in swallow it', () => {
    engine = new Engine({ timeoutMs: 40 });
    patiently('var ran = []; function spin() { for (;;); }');
    for (const code of [
      "try { spin(); } catch { ran.push('catch'); } finally { ran.push('finally'); }",
      "new Promise(spin); ran.push('after the executor')",
      "Promise.try(spin); ran.push('after try')",
      "(async () => spin())().catch(() => ran.push('rejected')); ran.push('after the call')",
      "Array.fromAsync({ get length() { spin(); } }); ran.push('after fromAsync')",
      "Array.from({ [Symbol.iterator]: () => ({ next: () => ({}), return() { ran.push('return'); } }) }, spin)",
    ]) {
      assert.throws(() => engine.evaluate(code), TimeoutError);
    }
    assert.deepEqual(patiently('ran'), []);
  });

  it('finishes the generators and iterator helpers that were running', () => {
    engine = new Engine({ timeoutMs: 40 });
    patiently(`function spin() { for (;;); }
      var inner = (function* () { spin(); })(), outer = (function* () { yield* inner; })();
      var helper = [1].values().map(spin), waiting = (async function* () { spin(); })(), answer;`);
    for (const name of ['outer', 'helper', 'waiting']) {
      // The first time-out may come before the body starts.
      assert.throws(() => engine.evaluate(`${name}.next(); spin()`), TimeoutError);
    }
    patiently('waiting.return().then((result) => (answer = result.done))');
    assert.deepEqual(
      patiently('[inner, outer, helper].map((each) => each.return().done).concat(answer)'),
      Array(4).fill(true),
    );
  });

  it('fails a module that was cut short, for those that import it later', async () => {
    engine = new Engine();
    engine.defineModule('spinning', 'strikeSoon(); for (;;);');
    const striker = engine[Symbol.for('lazuli.striker')]();
    engine.define('strikeSoon', () => striker.strike(500, 0));
    assert.throws(() => engine.evaluateModule("import 'spinning'"), TimeoutError);
    await assert.rejects(
      async () => engine.evaluateModule("import 'spinning'"),
      /stopped before it had run to its end/,
    );
  });

  it('tidies up through a call of the host', () => {
    engine = new Engine();
    // The termination would hide an assertion that failed in here.
    let hostSawIt = false;
    engine.define('viaHost', (callback) => {
      assert.throws(callback, TimeoutError);
      hostSawIt = true;
    });
    engine.evaluate(`var ran = false, spins = true, list = [{ toString() { viaHost(() => { while (spins); }); ran = spins; return 'a'; } }];
      function work() { list.join(); }`);
    assert.ok(callAndStrike(engine, 'work', { kind: 'time-out', count: 20000 }));
    assert.ok(hostSawIt);
    engine.define('viaHost', () => {});
    assert.deepEqual(engine.evaluate('[ran, (spins = false), list.join()]'), [false, false, 'a']);
  });

  for (const [name, fill, isWhole] of [
    [
      'an array',
      'for (kept = []; ; ) kept.push(kept.length)',
      'kept.at(-1) === kept.length - 1 && !(kept.length in kept)',
    ],
    [
      'a Map',
      'for (kept = new Map(); ; ) kept.set(kept.size, [])',
      'kept.has(kept.size - 1) && kept.has(0) && !kept.has(kept.size)',
    ],
    [
      'a dictionary',
      "for (kept = {}, n = 0; ; n++) kept['k' + n] = n",
      "kept.k0 === 0 && (!('k' + n in kept) || kept['k' + n] === n)",
    ],
    ['a list', 'for (kept = null; ; ) kept = { next: kept }', "'next' in kept.next"],
  ]) {
    it(`leaves ${name} that filled the heap whole, and lets the program drop it`, () => {
      engine = new Engine({ maxHeapMb: 40 });
      // Code keeps for good an array that a variable has held from the start.
      engine.evaluate('var n, kept = 1; kept = 2;');
      for (let round = 0; round < 3; round++) {
        assert.throws(() => engine.evaluate(fill), OutOfMemoryError);
        assert.equal(engine.evaluate(isWhole), true);
        // Small cells, since a large one is made by a helper, any word of whose frames may be taken for a root.
        const refill = 'kept = null; for (n = 0; n < 3e5; n++) kept = { next: kept }; kept = undefined; n';
        assert.equal(engine.evaluate(refill), 3e5);
      }
    });
  }

  it('lets a worker be terminated while its engine loops', async () => {
    const script = `const engine = new (require(${JSON.stringify(require.resolve('../..'))}).Engine)();
      engine.define('started', () => require('node:worker_threads').parentPort.postMessage(''));
      engine.evaluate('for (let i = 0; ; i++) if (i === 1e6) started();');`;
    const worker = new Worker(script, { eval: true });
    await once(worker, 'message');
    await new Promise((resolve) => setTimeout(resolve, 200));
    assert.equal(await worker.terminate(), 1);
  });
});
