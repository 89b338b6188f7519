'use strict';
// The parts of `util` and `console` that depend on the environment, and the work that they take on large values.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { run, spawn, useScratchFolder } = require('../support/lazuli');

describe('util', () => {
  const scratch = useScratchFolder();
  const spawnWith = (variables, program) => spawn(['-e', program], { env: { ...process.env, ...variables } });

  function branchesOf(size, program) {
    const file = scratch('stats.json');
    const { status, stderr } = run(`--stats=${file}`, '-e', `const N = ${size}, util = require('util'); ${program}`);
    assert.equal(status, 0, stderr);
    return JSON.parse(fs.readFileSync(file, 'utf8')).branches.total;
  }

  /** How many times the work grows when the size grows fourfold. */
  const growthOf = (size, program) => branchesOf(4 * size, program) / branchesOf(size, program);

  it('compares and shows a typed array without visiting each element', () => {
    const program =
      'require("assert").deepStrictEqual(new Int8Array(N), new Int8Array(N)); util.inspect(new Int8Array(N))';
    assert.ok(growthOf(50000, program) < 1.1);
  });

  it('pairs off the objects of two Sets in linear time, whatever their order', () => {
    const program = `const items = () => Array.from({ length: N }, (_, id) => ({ id }));
      require('assert').deepStrictEqual(new Set(items()), new Set(items().reverse()))`;
    assert.ok(growthOf(300, program) < 6);
  });

  it('stops inside an object that is too deep to show', () => {
    const program =
      'let list; for (let i = 0; i < 1e5; i++) list = { list }; require("util").inspect(list, { depth: null })';
    assert.match(run('-p', program).stdout, /\[Object: Inspection interrupted prematurely/);
  });

  it('colours a pipe if FORCE_COLOR says so', () => {
    const program = 'console.log(1); console.log(require("util").styleText("red", "a"))';
    assert.equal(spawnWith({ FORCE_COLOR: '1' }, program).stdout, '\x1b[33m1\x1b[39m\n\x1b[31ma\x1b[39m\n');
    assert.equal(spawnWith({ FORCE_COLOR: '0' }, program).stdout, '1\na\n');
  });

  it('logs the sections that NODE_DEBUG matches', () => {
    const program = 'for (const name of ["app-db", "other", "web"]) require("util").debuglog(name)("%d", 1)';
    assert.match(spawnWith({ NODE_DEBUG: 'app*,web' }, program).stderr, /^APP-DB \d+: 1\nWEB \d+: 1\n$/);
  });
});
