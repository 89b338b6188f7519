'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { Engine, GuestError, OutOfMemoryError, TimeoutError } = require('lazuli');

describe('Engine', () => {
  let engines = [];
  const start = (options) => engines[engines.push(new Engine(options)) - 1];

  afterEach(() => {
    for (const engine of engines) engine.dispose();
    engines = [];
  });

  it('evaluates scripts and calls global functions', () => {
    const engine = start();
    assert.equal(engine.evaluate('const add = (a, [b]) => a + b; 6 * 7'), 42);
    assert.equal(engine.call('add', 1, [2]), 3);
    assert.throws(() => engine.call('absent'), { name: 'ReferenceError' });
    assert.throws(() => engine.call('Math'), { name: 'TypeError', message: 'Math is not a function' });
  });

  it('starts bare', () => {
    const types = start().evaluate('[typeof print, typeof console, typeof require, typeof process, typeof load]');
    assert.deepEqual(new Set(types), new Set(['undefined']));
  });

  it('refuses bad options and arguments', () => {
    assert.throws(() => start({ preset: 'best' }), /preset has no 'best'/);
    assert.throws(() => start({ timeout: 1 }), /timeout is no option/);
    assert.throws(() => start({ maxHeapMb: '64' }), /maxHeapMb must be an integer/);
    assert.throws(() => start().evaluate(1), /"code" argument must be of type string/);
    assert.throws(() => start().define('name', Symbol('s')), /cannot be copied/);
    assert.throws(() => start().stats(), /stats: true/);
  });

  for (const options of [{}, { gcStress: 1 }]) {
    it(`copies data both ways with ${JSON.stringify(options)}`, () => {
      const engine = start(options);
      engine.evaluate('function same(value) { return value; }');
      const cycle = { list: Object.assign([1], { 3: 'after holes' }) };
      cycle.self = cycle;
      const values = [
        ...[undefined, null, true, -0, NaN, 2 ** 31, 'é😀\ud800', -(2n ** 70n), cycle],
        ...[new Date(5), /a\/b/gi, new Map([[{ key: 1 }, new Set([2, 'x'])]]), JSON.parse('{"__proto__":1,"0":2}')],
        ...[Float64Array.of(1.5, 2, 3).subarray(1), Uint8Array.of(1, 2).buffer, new DataView(new ArrayBuffer(3))],
      ];
      for (const value of values) assert.deepEqual(engine.call('same', value), value);
    });
  }

  it('copies data of any depth', () => {
    let list = start().evaluate('let list = null; for (let i = 0; i < 30000; i++) list = { list }; list');
    let depth = 0;
    for (; list !== null; list = list.list) depth++;
    assert.equal(depth, 30000);
  });

  it('passes functions both ways', () => {
    const engine = start();
    const twice = (callback, value) => callback(callback(value));
    engine.define('host', { twice });
    assert.equal(engine.evaluate('host.twice((x) => x * 3, 2)'), 18);
    assert.equal(engine.evaluate('host.twice'), twice);
    assert.deepEqual(engine.evaluate('(x) => ({ x })')(1), { x: 1 });
  });

  it("throws the guest's errors with their place and stack", () => {
    const fail = () => start().evaluate('function f() {\n  null.x;\n}\nf();', 'page.js');
    assert.throws(fail, GuestError);
    assert.throws(fail, ({ name, place, guestStack }) => {
      assert.deepEqual([name, place.file, place.line, place.sourceLine], ['TypeError', 'page.js', 2, '  null.x;']);
      assert.match(guestStack, /^ {4}at f \(page.js:2:\d+\)\n {4}at page.js:4:1$/);
      return true;
    });
    assert.throws(() => start().evaluate('1 +'), { name: 'SyntaxError' });
  });

  it("lets the guest catch the host's errors", () => {
    const engine = start();
    engine.define('fail', () => new Array(-1));
    const caught = engine.evaluate('try { fail(); } catch (error) { [error instanceof RangeError, error.message]; }');
    assert.deepEqual(caught, [true, 'Invalid array length']);
  });

  it('passes promises both ways', async () => {
    const engine = start();
    engine.define('later', (value) => new Promise((resolve) => setTimeout(resolve, 1, value)));
    engine.define('refuse', () => Promise.reject(new TypeError('no')));
    assert.equal(await engine.evaluate('Promise.resolve(1)'), 1);
    assert.deepEqual(await engine.evaluate('(async () => [await later(1), await later({ a: 2 })])()'), [1, { a: 2 }]);
    await assert.rejects(engine.evaluate('(async () => await refuse())()'), { name: 'TypeError', message: 'no' });
  });

  it('rejects a promise that a limit or disposal cuts short', async () => {
    const engine = start({ timeoutMs: 500 });
    engine.define('ready', Promise.resolve());
    await assert.rejects(engine.evaluate('ready.then(() => { for (;;); })'), TimeoutError);
    const pending = engine.evaluate('new Promise(() => {})');
    engine.dispose();
    await assert.rejects(pending, /disposed/);
  });

  it("takes an error's code and causes across, both ways", () => {
    const engine = start();
    engine.evaluate(`var make = () => {
      const error = new AggregateError([new RangeError('one')], 'outer', { cause: new Error('inner', { cause: { status: 4 } }) });
      return Object.assign(error, { code: 'E_OUTER' });
    }`);
    const isCopy = ({ code, cause, errors }) =>
      code === 'E_OUTER' && cause instanceof GuestError && cause.cause.status === 4 && errors[0].name === 'RangeError';
    assert.ok(isCopy(engine.call('make')));
    assert.throws(() => engine.evaluate('throw make()'), isCopy);
    assert.throws(
      () => engine.evaluate('var loop = new Error(); loop.cause = loop; throw loop'),
      (error) => error.cause === error && !('code' in error),
    );
    assert.throws(() => engine.evaluate('throw new Error("kept", { cause: { get x() { throw 1; } } })'), /kept/);

    engine.define('fail', (isData) => {
      throw Object.assign(new Error('host', { cause: isData ? new TypeError('why') : { exit() {} } }), {
        code: 'E_HOST',
      });
    });
    engine.evaluate(
      'var look = (isData) => { try { fail(isData); } catch (e) { return `${e.code} ${e.cause} ${Object.keys(e)}`; } }',
    );
    assert.equal(engine.call('look', true), 'E_HOST TypeError: why code');
    assert.equal(engine.call('look', false), 'E_HOST undefined code');
  });

  it('goes on after a time-out, which no host function can swallow', () => {
    const engine = start({ timeoutMs: 500 });
    let hasSwallowed = false;
    engine.define('attempt', (callback) => {
      assert.throws(callback, TimeoutError);
      hasSwallowed = true;
    });
    assert.throws(() => engine.evaluate('var state = 1; attempt(() => { for (;;); }); state = 2;'), TimeoutError);
    assert.deepEqual([hasSwallowed, engine.evaluate('state')], [true, 1]);
  });

  it('goes on after running out of memory', () => {
    const engine = start({ maxHeapMb: 16 });
    assert.throws(() => engine.evaluate('{ let list; for (;;) list = { list }; }'), OutOfMemoryError);
    assert.equal(engine.evaluate('Array(1000).fill("x").join("").length'), 1000);
  });

  it('counts the same on every run', () => {
    const [first, second] = [start({ stats: true }), start({ stats: true })].map((engine) => {
      engine.evaluate('[1, 0.5, "a"].map((x) => x + x).length');
      return engine.stats().typeTests;
    });
    assert.ok(first.total > 0);
    assert.deepEqual(first, second);
  });

  it('keeps engines apart', () => {
    const [first, second] = [start(), start()];
    second.define('other', (code) => first.evaluate(code));
    assert.deepEqual(second.evaluate('[other("Object.prototype.x = 1"), {}.x]'), [1, undefined]);
  });

  it('works in worker threads', async () => {
    const code = `const engine = new (require(${JSON.stringify(require.resolve('lazuli'))}).Engine)({ timeoutMs: 500 });
      try { engine.evaluate('for (;;);'); } catch (error) { engine.define('seen', error.name); }
      require('node:worker_threads').parentPort.postMessage(engine.evaluate('seen'));`;
    const messages = [1, 2].map(() => once(new Worker(code, { eval: true }), 'message'));
    assert.deepEqual((await Promise.all(messages)).flat(), ['TimeoutError', 'TimeoutError']);
  });

  it('refuses use after disposal, and disposal in use', () => {
    const engine = start();
    engine.define('dispose', () => engine.dispose());
    assert.throws(() => engine.evaluate('dispose()'), /while it runs/);
    engine.dispose();
    assert.throws(() => engine.evaluate('1'), /disposed/);
  });

  it('gives back the memory of 1,000 engines', () => {
    const script = `const { Engine } = require(${JSON.stringify(require.resolve('../..'))});
      function residentAfter(count) {
        for (let index = 0; index < count; index++) {
          const engine = new Engine();
          engine.evaluate('[1, 2].length');
          engine.dispose();
        }
        gc();
        return process.memoryUsage.rss() / 2 ** 20;
      }
      const settled = residentAfter(200);
      residentAfter(800) - settled`;
    // Newer Nodes would otherwise grow V8's young generation by more than this looks for.
    const flags = ['--expose-gc', '--max-semi-space-size=4'];
    const growth = Number(execFileSync(process.execPath, [...flags, '-p', script], { encoding: 'utf8' }));
    assert.ok(growth < 64, `grew by ${growth} MB`);
  });
});
