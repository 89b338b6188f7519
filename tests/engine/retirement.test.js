'use strict';
// The two ends after which a guest runs nothing more. No small program reaches them, so these tests bring them about.
const assert = require('node:assert/strict');
const { endingOf, Shell, TextOutput } = require('../../bin/bundle').loadBundle().exports;

describe('a guest that cannot go on', () => {
  let shell;
  const evaluate = (text) => shell.run(() => shell.runSource({ name: 'main.js', text }, false));

  function assertEnds(text, status, pattern) {
    assert.throws(
      () => evaluate(text),
      (error) => endingOf(error).code === status && pattern.test(error.message),
    );
    assert.equal(shell.guest.isUsable, false);
  }

  beforeEach(() => {
    shell = new Shell({
      engine: { compiler: 'node' },
      profile: 'bare',
      stdout: new TextOutput(),
      stderr: new TextOutput(),
    });
  });
  afterEach(() => shell.dispose());

  it('is out of memory when its code region is full', () => {
    const { userArea } = shell.guest.compiler.jit.core.code;
    userArea.end = userArea.top + 20000;
    const program =
      'for (let n = 0, all = []; ; n++) try { (all[n] = Function("o", "return o.a + " + n))({}); } catch {}';
    assertEnds(program, 3, /region is full/);
  });

  it('names the function whose machine code crashed', () => {
    evaluate('function victim() { return 1; } victim();');
    const { functions, code } = shell.guest.compiler.jit.core;
    const { chunk } = [...functions.all()].find(({ template }) => template.name === 'victim');
    const halt = 0xf4;
    code.patcher.bytes.fill(halt, chunk.position - 1, chunk.position);
    assertEnds('try { victim(); } catch {}', 70, /in victim \(main\.js:1/);
  });
});
