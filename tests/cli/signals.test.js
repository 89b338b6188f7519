'use strict';
// What a program has printed reaches its reader, whatever ends it.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { COMMAND } = require('../support/lazuli');

const LINES = 500;
const BURST = `for (let i = 0; i < ${LINES}; i++) console.log('línea', i);`;
const EXPECTED = Array.from({ length: LINES }, (_, i) => `línea ${i}\n`).join('');

function start(program) {
  const child = spawn(process.execPath, [COMMAND, '--timeout', '30000', '-e', program]);
  const run = { child, output: '', closed: once(child, 'close') };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.output += text));
  return run;
}

describe('signals', () => {
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) {
    it(`${signal} loses no output that was held back, and still ends the process`, async () => {
      const run = start(`const { kill, pid } = process; kill(pid, 0); ${BURST} kill(pid, '${signal}'); for (;;);`);
      assert.deepEqual(await run.closed, [null, signal]);
      assert.equal(run.output, EXPECTED);
    });
  }

  it('finds a burst written while the program computes, so that even SIGKILL loses nothing', async () => {
    const run = start(`${BURST} for (;;);`);
    run.child.stdout.on('data', () => run.output === EXPECTED && run.child.kill('SIGKILL'));
    assert.deepEqual(await run.closed, [null, 'SIGKILL']);
  });

  it('ends a program that is printing with each line once and in order', async () => {
    const run = start('for (let i = 0; ; i++) print(i);');
    run.child.stdout.on('data', () => run.output.length > 300_000 && run.child.kill('SIGTERM'));
    assert.deepEqual(await run.closed, [null, 'SIGTERM']);
    const lines = run.output.split('\n').slice(0, -1);
    assert.equal(
      lines.findIndex((line, index) => line !== String(index)),
      -1,
    );
  });

  it('ends a program whose reader has stalled', async () => {
    const { child } = start('for (let i = 0; ; i++) print(i);');
    await once(child.stdout, 'data');
    child.stdout.pause();
    setTimeout(() => child.kill('SIGTERM'), 300);
    assert.deepEqual(await once(child, 'exit'), [null, 'SIGTERM']);
    child.stdout.destroy();
  });
});
