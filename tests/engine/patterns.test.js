'use strict';
// What a compiled regular expression does at its limits. tests/fuzz/patterns.test.js checks what it matches.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { Engine, TimeoutError } = require('../..');

/** Each takes for ever in another of the matcher's cycles. */
const ENDLESS = [
  `/(a+)+b/.test('a'.repeat(60))`,
  `/${'(?:a|a())'.repeat(50)}b/.test('a'.repeat(60))`,
  `/${'a*'.repeat(20)}[ab]c/.test('a'.repeat(200))`,
  `/${'.*?'.repeat(20)}ab/.test('a'.repeat(200))`,
  `/(?:a|aa)*?b/.test('a'.repeat(200))`,
  `/(?<=b(?:a|aa)+)$/u.test('λ' + 'a'.repeat(200))`,
  `/^(?:(?=.*b)a)+c/.test('a'.repeat(1e7) + 'b')`,
  `/a\\w*-/.test('a'.repeat(1e7))`,
  `'a'.repeat(60).replace(/(a*)*\\1b/g, '')`,
];

function hostHas(source) {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

describe('compiled patterns', () => {
  let engine;
  const start = (options) => (engine = new Engine({ patternsAfter: 0, stats: true, ...options }));
  const compiled = () => engine.stats().optimisations['pattern-code'];
  const crossings = () => engine.stats().calls.hostByName.matchPattern;
  afterEach(() => engine?.dispose());

  it('wait for the threshold, and get code for each width that they meet', () => {
    start({ patternsAfter: 3 }).evaluate('var search = (text, times) => { while (times--) /b+/.test(text); }');
    const after = (text, times) => (engine.call('search', text, times), compiled());
    assert.deepEqual([after('ab', 3), after('ab', 1), after('ab', 99), after('λb', 99)], [0, 1, 1, 2]);
    assert.equal(crossings(), 5);
  });

  for (const code of ENDLESS) {
    it(`stop at a time-out in ${code.slice(0, 40)}`, () => {
      start({ timeoutMs: 400 });
      assert.throws(() => engine.evaluate(code), TimeoutError);
      assert.equal(compiled(), 1);
      assert.equal(engine.evaluate('/b+/.exec("abbc")[0]'), 'bb');
    });
  }

  it('skip an alternative that no one-byte subject can match', () => {
    start({ timeoutMs: 20000 });
    assert.equal(engine.evaluate(`JSON.stringify(/(a+)+λ|(b)\\1/.exec('a'.repeat(99) + 'b'))`), '["b",null,"b"]');
  });

  it('leave a search that outgrows the stack to the host, which has a limit too', () => {
    start({ stackSizeKb: 64 }).evaluate('var deep = (count) => /^(?:a|ab)*c/.exec("a".repeat(count) + "c")[0].length');
    assert.equal(engine.call('deep', 1e5), 1e5 + 1);
    assert.throws(() => engine.call('deep', 1e8), /RangeError|call stack/);
  });

  it('match on a stack that is all but full', () => {
    start({ stackSizeKb: 64 });
    const dive = 'function dive() { try { return dive(); } catch { return /(a|ab)+c/.exec("ab".repeat(999) + "c"); } }';
    assert.equal(engine.evaluate(`${dive} dive()[0].length`), 1999);
  });

  it('stay on the host if they are vast or deep, or have a property of strings', () => {
    start().evaluate('var test = (source, flags, text) => new RegExp(source, flags).test(text)');
    assert.ok(engine.call('test', `${'('.repeat(900)}a${')'.repeat(900)}`, '', 'a'));
    assert.ok(engine.call('test', `b|${'(?:'.repeat(190)}${'(a)?'.repeat(900)}${')*'.repeat(190)}`, '', 'b'));
    assert.ok(engine.call('test', 'b|' + 'a|'.repeat(1e5), '', 'b'));
    assert.ok(engine.call('test', '^\\p{RGI_Emoji}$', 'v', '👍🏽'));
    assert.equal(compiled(), 0);
  });

  it('give back their room when they die', () => {
    // Together they are several times as large as all the room that there is.
    start().evaluate(
      `for (let i = 0; i < 3000; i++) new RegExp(i + '[ac]?b'.repeat(700) + '.{9}'.repeat(99)).test('')`,
    );
    assert.equal(compiled(), 3000);
  });

  it('find no empty match inside a surrogate pair, before they are compiled or after', () => {
    start({ patternsAfter: 2 });
    for (let round = 0; round < 4; round++) assert.equal(engine.evaluate('"a😀b".replace(/\\B/gu, "-")'), 'a😀b');
  });

  it("keep a backreference from the host's matcher", () => {
    start({ patternsAfter: 99 });
    assert.equal(engine.evaluate(String.raw`/š(d*a)[]|(\1){0,}/giu[Symbol.replace]('\ud83dš~', '-')`), '-\ud83d-š-~-');
  });

  it('have modifiers and shared group names, where the host has', function () {
    if (!hostHas('(?i:a)(?:(?<n>a)|(?<n>b))')) this.skip();
    start();
    assert.deepEqual(engine.evaluate('"Ab aB AB".match(/(?i:a)b|(?-m:$)(?s:.)/gm)'), ['Ab']);
    assert.deepEqual(engine.evaluate('"aa bb ab".match(/(?:(?<n>a)|(?<n>b))\\k<n>/g)'), ['aa', 'bb']);
  });

  it('go on with a scan after a pause', async () => {
    // A worker's guest is paused twenty times a second, between any two instructions.
    const guest = `const text = ('-'.repeat(127) + 'q').repeat(999), end = Date.now() + 1500;
      let missed = 0;
      while (Date.now() < end) missed += 999 - text.match(/[qxz]/g).length;
      missed`;
    const host = `const { Engine } = require(${JSON.stringify(require.resolve('../..'))});
      require('node:worker_threads').parentPort.postMessage(new Engine().evaluate(${JSON.stringify(guest)}));`;
    assert.deepEqual(await once(new Worker(host, { eval: true }), 'message'), [0]);
  });
});
