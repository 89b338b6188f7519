'use strict';
// How a program ends, what is reported then, and what it changes in the process around it.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { COMMAND, run, spawn } = require('../support/lazuli');

describe('process', () => {
  const DETAILED = `
    const error = new AggregateError([new TypeError('first')], 'outer', { cause: new RangeError('inner') });
    throw Object.assign(error, { code: 'E_SHELF', attempts: 3 });`;

  for (const flags of [[], ['--bare']]) {
    it(`reports an uncaught error's code and causes ${flags}`, () => {
      const { status, stderr } = run(...flags, '-e', DETAILED);
      assert.equal(status, 1);
      assert.match(stderr, /^AggregateError: outer\n {4}at .* \{\n {2}code: 'E_SHELF',\n/m);
      assert.match(stderr, /\[cause\]: RangeError: inner\n {6}at /);
      assert.match(stderr, /\[errors\]: \[\n {4}TypeError: first/);
      assert.equal(stderr.includes('\n  attempts: 3'), flags.length === 0);
    });
  }

  it('reports a rejection whose reason is no error', () => {
    assert.match(run('-e', 'Promise.reject(42)').stderr, /the reason "42"[^]*code: 'ERR_UNHANDLED_REJECTION'/);
  });

  it('aborts by a signal, after its output', () => {
    const { signal, stdout } = spawnSync('sh', [
      '-c',
      'ulimit -c 0; exec "$@"',
      'sh',
      COMMAND,
      '-e',
      'print(1); process.abort()',
    ]);
    assert.deepEqual([signal, String(stdout)], ['SIGABRT', '1\n']);
  });

  const endings = {
    'process.on("exit", () => process.exitCode = 7)': 7,
    'process.on("exit", () => process.exitCode = 7); process.exit(2)': 7,
    'process.on("exit", () => process.exitCode = 8); throw 1': 8,
    'process.on("exit", () => process.exit(9)); throw 1': 9,
    'process.exitCode = 4; throw 1': 1,
    'process.on("exit", () => { throw 1; })': 1,
    'process.on("exit", () => { throw 1; }); process.exit(3)': 3,
    'process.on("exit", () => { throw 1; }); process.on("uncaughtException", () => {})': 0,
    'process.on("uncaughtException", () => { throw 2; }); throw 1': 7,
    'process.on("uncaughtExceptionMonitor", () => {}); throw 1': 1,
  };
  for (const [program, status] of Object.entries(endings)) {
    it(`ends with ${status} after ${program}`, () => assert.equal(run('-e', program).status, status));
  }

  it('prints a warning with its code and detail', () => {
    const { stderr } = run('-e', 'process.emitWarning("old", { type: "Aged", code: "W1", detail: "Use new." })');
    assert.match(stderr, /^\(lazuli:\d+\) \[W1\] Aged: old\nUse new.\n$/);
  });

  it('follows env.TZ', () => {
    const program = `
      const date = new Date(Date.UTC(2021, 6, 1, 12));
      for (const zone of ['Asia/Tokyo', 'America/New_York']) {
        process.env.TZ = zone;
        print(date.getHours(), new Date(2021, 0, 15, 12).getUTCHours(), date.toLocaleTimeString('en-GB'));
      }`;
    assert.equal(spawn(['-e', program]).stdout, '21 3 21:00:00\n8 17 08:00:00\n');
  });
});
