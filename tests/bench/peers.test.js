'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { bestPeerColumns } = require('../../tools/bench/best-peer');
const { NODE_SHELL } = require('../../tools/bench/engines');
const { findPeers } = require('../../tools/bench/peers');
const { inScratchFolder } = require('../../tools/bench/scratch');

/** A program that ends with this status, whatever it is asked. */
function standIn(folder, name, status) {
  fs.mkdirSync(folder, { recursive: true });
  const file = path.join(folder, name);
  fs.writeFileSync(file, `#!/bin/sh\nexit ${status}\n`, { mode: 0o755 });
  return file;
}

describe('The peers of a benchmark', () => {
  it('are found behind another Node on the PATH, or by a variable, and get classic scripts', () => {
    inScratchFolder((root) => {
      const [older, newer] = [path.join(root, 'older'), path.join(root, 'newer')];
      standIn(older, 'node', 1);
      const node = standIn(newer, 'node', 0);
      const bun = standIn(root, 'any-name', 0);
      const { installed, notes } = findPeers({ PATH: [older, newer].join(path.delimiter), LAZULI_BUN: bun });
      assert.deepEqual(
        installed.map((peer) => [peer.name, ...peer.command(['a.js'])]),
        [
          ['Node 26', node, NODE_SHELL, 'a.js'],
          ['Bun', bun, NODE_SHELL, 'a.js'],
        ],
      );
      assert.match(notes.join('\n'), /^jsc is left out: .*LAZULI_JSC.*\njs102 is left out/);
    });
  });

  it('leave out a program that is not the one that its variable is for', () => {
    const { installed, notes } = findPeers({ LAZULI_BUN: process.execPath });
    assert.deepEqual(installed, []);
    assert.match(notes[1], /^Bun is left out: LAZULI_BUN gives .*, which does not run as Bun\.$/);
  });
});

describe('The best peer', () => {
  const read = (table, rivals = ['Bun', 'jsc']) => {
    const rows = table.map(([Lazuli, Bun, jsc]) => ({ figures: { Lazuli, Bun, jsc } }));
    return bestPeerColumns(rows, rivals).map(([title, figure]) => [title, ...rows.map(figure)]);
  };

  it('is read both by its mean and on each row', () => {
    const table = [
      [2, 1, 2],
      [2, 16, 4],
    ];
    assert.deepEqual(read(table), [
      ['Lazuli ÷ best by mean (jsc)', 1, 2],
      ['Lazuli ÷ best on the row', 0.5, 2],
    ]);
  });

  it('gains nothing by failing a slow benchmark', () => {
    const table = [
      [1, 2, 1],
      [100, NaN, 200],
      [1, NaN, NaN],
    ];
    assert.deepEqual(read(table), [
      ['Lazuli ÷ best by mean (jsc)', 1, 2, NaN],
      ['Lazuli ÷ best on the row', 1, 2, NaN],
    ]);
  });

  it('has no columns without a rival', () => assert.deepEqual(read([[1, 1, 1]], []), []));
});
