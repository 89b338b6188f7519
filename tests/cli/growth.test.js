'use strict';
// Library operations whose time or memory could grow faster than their input. Counters and a small heap judge them.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { run, useScratchFolder } = require('../support/lazuli');

describe('growth', () => {
  const scratch = useScratchFolder();

  function statsOf(program) {
    const file = scratch('stats.json');
    const { status, stderr } = run(`--stats=${file}`, '-e', program);
    assert.equal(status, 0, stderr);
    return JSON.parse(fs.readFileSync(file, 'utf8'));
  }

  /** Every turn of every loop takes a branch, whereas it may have no type test left. */
  function assertLinear(program, size) {
    const [small, large] = [size, 4 * size].map((n) => statsOf(`const N = ${n}; ${program}`).branches.total);
    assert.ok(large < 6 * small, `${small} branches grew to ${large}`);
  }

  const printedInSmallHeap = (program) => run('--max-heap', '24', '-p', program).stdout;

  for (const key of ['BigInt(i) << 32n', '-(BigInt(i) << 200n)', 'BigInt(i) * 0x100000001n']) {
    it(`spreads Map keys such as ${key}`, () => {
      assertLinear(`const map = new Map(); for (let i = 0; i < N; i++) map.set(${key}, i);`, 1000);
    });
  }

  it('knows at once that a long array is frozen', () => {
    assertLinear('const list = Object.freeze(Array(N).fill(1)); for (const _ of list) Object.isFrozen(list);', 500);
  });

  it('forgets withdrawn registrations within one job', () => {
    const program = `const registry = new FinalizationRegistry(() => {}), token = {};
      for (let i = 0; i < 2e6; i++) { registry.register(token, i, token); registry.unregister(token); }
      'done'`;
    assert.equal(printedInSmallHeap(program), 'done\n');
  });

  for (const table of ['{}', '[]']) {
    for (const key of ['i', 'N - i', 'i * 100', '(i * 7919) % N']) {
      it(`lists only the live keys of ${table} with keys ${key}`, () => {
        const program = `const table = ${table}, key = (i) => ${key};
          for (let i = 0; i < N; i++) { table[key(i)] = i; delete table[key(i - 4)]; Object.keys(table); }`;
        assertLinear(program, 2000);
      });
    }

    it(`frees the deleted keys of ${table}`, () => {
      const program = `const table = ${table};
        for (let i = 0; i < 3e6; i++) { table[i] = i; delete table[i - 2]; }
        Object.keys(table).join()`;
      assert.equal(printedInSmallHeap(program), '2999998,2999999\n');
    });

    it(`frees the elements of a drained ${table}`, () => {
      const program = `Array.from({ length: 60 }, () => {
          const table = ${table};
          for (let i = 0; i < 1e5; i++) table[i] = i;
          for (let i = 1; i < 1e5; i++) delete table[i];
          return table;
        }).length`;
      assert.equal(printedInSmallHeap(program), '60\n');
    });
  }

  it('lists only what is left of a truncated array', () => {
    assertLinear('const a = Array(N).fill(1); a.length = 2; for (let i = 0; i < N; i++) Object.keys(a);', 1000);
  });

  // A search that tried every start would outrun its budget, and cross to the host.
  for (const pattern of ['/^ab|^ac/', '/(?:^ab)|(^ac)/', '/(?=^a)ab/', '/a[bc]$/', '/(ab|a{1,3}c)$/']) {
    it(`tries ${pattern} only at its anchor`, () => {
      const { calls } = statsOf(`const text = 'a'.repeat(1e5); for (let i = 0; i < 1000; i++) ${pattern}.test(text);`);
      assert.ok(calls.host < 100, `${calls.host} crossings`);
    });
  }

  it('stops a split at its limit', () => {
    const { gc } = statsOf(`const text = 'a '.repeat(1e4); for (let i = 0; i < 1000; i++) text.split(/ /, 1);`);
    assert.ok(gc.allocatedBytes < 1e6, `${gc.allocatedBytes} bytes`);
  });

  it('compiles each of thousands of patterns once', () => {
    const { calls } = statsOf(`for (let i = 0; i < 30000; i++) new RegExp('a' + (i % 1500), i % 7 ? 'i' : '');`);
    assert.ok(calls.host < 3100, `${calls.host} crossings`);
  });

  const PIECES = {
    'the source of a RegExp': 'new RegExp(text.slice(2, 42))',
    'a JSON value': 'JSON.parse(text)[id]',
    'a JSON key': 'Object.keys(JSON.parse(text))[0]',
    'a Map key': 'new Map([[text.slice(2, 42)]])',
    'a short slice': 'text.slice(2, 14)',
    'a short capture': '/"(.{12})/.exec(text)[1]',
    'a short piece of a split': 'text.split("-")[0]',
  };
  for (const [name, piece] of Object.entries(PIECES)) {
    it(`does not keep a text alive for ${name}`, () => {
      const program = `Array.from({ length: 150 }, (_, i) => {
          const id = i + '-' + 'k'.repeat(40), text = JSON.stringify({ [id]: id, body: 'x'.repeat(200000) });
          return ${piece};
        }).length`;
      assert.equal(printedInSmallHeap(program), '150\n');
    });
  }
});
