'use strict';
// One build serves every Node that we support, and says so clearly where it cannot run.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { COMMAND, spawn, useScratchFolder } = require('../support/lazuli');

const ROOT = path.join(__dirname, '../..');

describe('the host', () => {
  const scratch = useScratchFolder();
  const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });
  const withAddressSpace = (kilobytes, flags = '') =>
    spawnSync('sh', ['-c', `ulimit -v ${kilobytes} && exec "$0" "$1" ${flags} -p 6*7`, process.execPath, COMMAND], {
      encoding: 'utf8',
    });

  it('prints nothing of its own', () => {
    assert.deepEqual(spawn(['-p', '6 * 7']), { status: 0, stdout: '42\n', stderr: '' });
  });

  it('makes the code cache that it lacks, and uses it from then on', () => {
    for (const part of ['bin', 'dist', 'package.json', 'build/Release/lazuli.node']) {
      fs.cpSync(path.join(ROOT, part), scratch(part), { recursive: true, filter: (file) => !file.endsWith('.cache') });
    }
    const usesCache = () =>
      node('-p', `require(${JSON.stringify(scratch('bin/bundle'))}).loadBundle().usedCache`).stdout;
    assert.equal(usesCache(), 'false\n');
    const { stdout, stderr } = node(scratch('bin/lazuli.js'), '-p', '6 * 7');
    assert.deepEqual([stdout, stderr], ['42\n', '']);
    assert.equal(usesCache(), 'true\n');
  });

  it('makes engines without a full collection for each', () => {
    const script = `const { Engine } = require(${JSON.stringify(ROOT)}); for (let i = 0; i < 30; i++) new Engine().dispose();`;
    const { status, stdout } = node('--trace-gc', '-e', script);
    const collections = stdout.match(/Mark-/g) ?? [];
    assert.equal(status, 0);
    assert.ok(collections.length < 5, `${collections.length} full collections`);
  });

  it('runs in 12 GB of address space, with the compiler on Node', () => {
    assert.equal(withAddressSpace(12_000_000).stdout, '42\n');
    assert.match(withAddressSpace(12_000_000, '--compiler self').stderr, /address space/);
  });

  it('runs both machines in 19 GB of address space', () => {
    assert.equal(withAddressSpace(19_000_000, '--compiler self').stdout, '42\n');
  });

  it('says how much address space it needs when it has too little', () => {
    const { status, stderr } = withAddressSpace(6_000_000);
    assert.equal(status, 2);
    assert.match(stderr, /^lazuli: Lazuli reserves 8\.\d GiB of address space.*ulimit -v/);
  });
});
