'use strict';
// The REPL, through a real terminal that util-linux's `script` provides.
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { stripVTControlCharacters } = require('node:util');
const { COMMAND, useScratchFolder } = require('../support/lazuli');

const [CTRL_C, CTRL_D, UP] = ['\x03', '\x04', '\x1b[A'];

class Terminal {
  screen = '';

  constructor(history) {
    const env = { ...process.env, TERM: 'xterm', LAZULI_HISTORY: history, LAZULI: COMMAND };
    this.child = spawn('script', ['--quiet', '--return', '--command', 'exec "$LAZULI"', '/dev/null'], { env });
    this.exit = once(this.child, 'exit');
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.screen += text));
  }

  /** Types, and waits until what has appeared since then matches. */
  async type(keys, pattern) {
    this.child.stdin.write(keys);
    const signal = AbortSignal.timeout(20000);
    while (!pattern.test(stripVTControlCharacters(this.screen).replaceAll('\r', ''))) {
      await once(this.child.stdout, 'data', { signal }).catch(() => assert.fail(`no ${pattern} in ${this.screen}`));
    }
    this.screen = '';
  }
}

describe('the REPL', () => {
  const scratch = useScratchFolder();
  let terminal;

  async function open() {
    terminal = new Terminal(scratch('history'));
    await terminal.type('', /> $/);
  }

  beforeEach(open);
  afterEach(() => terminal.child.kill());

  it('shows results and survives errors', async () => {
    await terminal.type('let x = 6\r', /\nundefined\n> $/);
    await terminal.type('x.y.z\r', /\nTypeError: [^]*> $/);
    await terminal.type(')\r', /\nSyntaxError: [^]*> $/);
    await terminal.type('{ a: x * 7, b: "s" }\r', /\n{ a: 42, b: 's' }\n> $/);
  });

  it('takes input over several lines', async () => {
    await terminal.type('function f() {\r', /\.\.\. $/);
    await terminal.type('return `a\r', /\.\.\. $/);
    await terminal.type('b`.length } f()\r', /\n3\n> $/);
  });

  it('keeps the declarations of an input that awaits', async () => {
    const later = 'await new Promise((resolve) => setTimeout(resolve, 50, 1))';
    await terminal.type(`const a = ${later}, { b } = { b: 2 }; let c = 3; var d = 4\r`, /\nundefined\n> $/);
    await terminal.type('function f() { return 5 } class G {} for await (var h of [6]); await (7)\r', /\n7\n> $/);
    await terminal.type('[a, b, c, d, f(), G.name, h].join()\r', /\n'1,2,3,4,5,G,6'\n> $/);
    await terminal.type('await 0; Promise.resolve(8)\r', /\nPromise { 8 }\n> $/);
    await terminal.type('{ key: await\r', /\.\.\. $/);
    await terminal.type('9 }\r', /\n{ key: 9 }\n> $/);
  });

  it('survives an await that fails or never ends', async () => {
    await terminal.type('let lost = await Promise.reject(new RangeError("no"))\r', /\nRangeError: no[^]*> $/);
    await terminal.type('lost = 2\r', /\n2\n> $/);
    await terminal.type('print("waiting"); await new Promise(() => {})\r', /\nwaiting\n/);
    await terminal.type(CTRL_C, /interrupted[^]*> $/);
  });

  it('runs an import, and keeps its names', async () => {
    await terminal.type('import path, { sep } from "path"\r', /\nundefined\n> $/);
    await terminal.type('path.basename("a/b") + sep\r', /\n'b\/'\n> $/);
  });

  it('keeps the last result in _, until that is assigned', async () => {
    await terminal.type('6 * 7\r', /\n42\n> $/);
    await terminal.type('_ + 1\r', /\n43\n> $/);
    await terminal.type('_ = "mine"; 0\r', /\n0\n> $/);
    await terminal.type('_\r', /\n'mine'\n> $/);
  });

  it('holds back the lines that come during an await', () => {
    const input = 'const x = await new Promise((resolve) => setTimeout(resolve, 50, 6))\nx * 7\n';
    const { stdout } = spawnSync(COMMAND, ['-i'], {
      input,
      encoding: 'utf8',
      env: { ...process.env, LAZULI_HISTORY: '' },
    });
    assert.match(stdout, /undefined\n(> )*42\n/);
  });

  it('completes names', async () => {
    await terminal.type('const settings = { volume: 11 }\r', /undefined\n> $/);
    await terminal.type('setti', /setti$/);
    await terminal.type('\t', /ngs/);
    await terminal.type('.vo', /vo$/);
    await terminal.type('\t', /lume/);
    await terminal.type('\r', /\n11\n/);
  });

  it('stops a loop on Ctrl-C and keeps its state', async () => {
    await terminal.type('var kept = 5; print("looping"); for (;;);\r', /\nlooping\n/);
    await terminal.type(CTRL_C, /interrupted[^]*> $/);
    await terminal.type('kept\r', /\n5\n/);
  });

  it('stops a backtracking regular expression on Ctrl-C', async () => {
    await terminal.type('print("matching"); /(a+)+b/.test("a".repeat(60))\r', /\nmatching\n/);
    await terminal.type(CTRL_C, /interrupted[^]*> $/);
  });

  it('runs timers while it waits', async () => {
    await terminal.type('void setTimeout(() => print(6 * 7), 200)\r', /42\n> $/);
  });

  it('shows IR, machine code and counters', async () => {
    await terminal.type('function f(x) { return x + 1 } f(1)\r', /\n2\n> $/);
    await terminal.type('.ir f\r', /function f \([^]*return[^]*> $/);
    await terminal.type('.asm f\r', /\bret\b[^]*> $/);
    await terminal.type('.stats\r', /type tests[^]*> $/);
  });

  it('remembers its history, and exits with the code asked for', async () => {
    await terminal.type('111 * 3\r', /333\n> $/);
    terminal.child.stdin.write(CTRL_D);
    assert.deepEqual(await terminal.exit, [0, null]);
    await open();
    await terminal.type(UP, /111 \* 3/);
    await terminal.type('\r', /333\n> $/);
    terminal.child.stdin.write('process.exit(4)\r');
    assert.deepEqual(await terminal.exit, [4, null]);
  });
});
