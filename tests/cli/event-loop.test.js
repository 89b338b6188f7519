'use strict';
// Waiting, in a process of its own: on pipes, for signals, and under a time-out.
const assert = require('node:assert/strict');
const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { text } = require('node:stream/consumers');
const { COMMAND, NODE_COMMAND, run, useScratchFolder } = require('../support/lazuli');

describe('the event loop', () => {
  const file = useScratchFolder();

  before(() => execFileSync('mkfifo', [file('fifo')]));

  const READS = {
    'process.stdin': 'process.stdin.on("data", print)',
    'fs.readFile': 'require("fs").readFile(0, (_, data) => print(data))',
    'fs.read':
      'require("fs").read(0, Buffer.from("<    >"), 1, 4, null, (_, count, data) => print(data.subarray(1, 5)))',
    'fs.createReadStream': 'require("fs").createReadStream(null, { fd: 0 }).on("data", print)',
  };

  for (const [name, read] of Object.entries(READS)) {
    it(`fires timers while ${name} waits`, async () => {
      const child = spawn(COMMAND, ['-e', `${read}; setTimeout(print, 20, 'timer')`]);
      assert.equal(`${await once(child.stdout, 'data')}`, 'timer\n');
      child.stdin.end('data');
      assert.equal(await text(child.stdout), 'data\n');
    });
  }

  const WAITS = {
    ...READS,
    'fs.readFileSync': 'require("fs").readFileSync(0)',
    'fs.readSync': 'require("fs").readSync(0, Buffer.alloc(1))',
    'a named pipe': 'require("fs").promises.readFile(process.argv[1])',
    'a child': 'require("child_process").spawn("cat")',
    execSync: 'require("child_process").execSync("exec sleep 30")',
    'a worker': 'new (require("worker_threads").Worker)("for (;;);", { eval: true })',
    'a reader that has stalled': 'for (;;) print("row".repeat(100))',
  };

  for (const [name, wait] of Object.entries(WAITS)) {
    it(`ends at the time-out while waiting for ${name}`, async () => {
      const child = spawn(COMMAND, ['--timeout', '300', '-e', wait, '--', file('fifo')]);
      assert.deepEqual(await once(child, 'exit'), [124, null]);
      child.stdout.destroy();
    });
  }

  it('runs a listener for a signal while it waits, and dies of the signal without one', async () => {
    const program = 'process.once("SIGTERM", print).stdin.resume(); print("ready")';
    const child = spawn(COMMAND, ['-e', program]);
    await once(child.stdout, 'data');
    child.kill();
    assert.equal(`${await once(child.stdout, 'data')}`, 'SIGTERM 15\n');
    child.kill();
    assert.deepEqual(await once(child, 'exit'), [null, 'SIGTERM']);
  });

  it('ends once standard input is paused, though it is still open', async () => {
    const child = spawn(COMMAND, ['-e', 'process.stdin.once("data", () => process.stdin.pause())']);
    child.stdin.write('x');
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });

  it('gives EPIPE to a listener. Without one, `lazuli` ends quietly and `lazuli-node` as Node does', () => {
    const statusOf = (command, program) =>
      spawnSync('bash', ['-c', '"$0" -e "$1" | head -n 1 >/dev/null; exit ${PIPESTATUS[0]}', command, program]).status;
    const [writes, logs] = ['process.stdout.write', 'console.log'].map(
      (call) => `setInterval(() => ${call}('row\\n'));`,
    );
    const listens = 'process.stdout.on("error", ({ code }) => process.exit(code === "EPIPE" ? 5 : 6));';
    const statuses = [COMMAND, NODE_COMMAND].map((command) =>
      [writes + listens, writes, logs].map((each) => statusOf(command, each)),
    );
    assert.deepEqual(statuses, [
      [5, 0, 0],
      [5, 1, 1],
    ]);
  });

  it("gives a bare realm none of the host's powers", () => {
    const names = ['require', 'process', 'MessageChannel', 'fetch', 'setTimeout', 'WebAssembly'];
    assert.equal(
      run('--bare', '-p', `${JSON.stringify(names)}.filter((name) => name in globalThis).length`).stdout,
      '0\n',
    );
  });
});
