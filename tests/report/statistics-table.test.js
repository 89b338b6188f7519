'use strict';
const assert = require('node:assert/strict');
const { decimal } = require('../../src/report/figures');
const { spawn, useScratchFolder } = require('../support/lazuli');
const { plainStatistics } = require('./support');

describe('the table of --stats', () => {
  const scratch = useScratchFolder();

  it('names the switches that were changed, and has the figures of the JSON under their totals', () => {
    const args = ['--preset', 'shapes', '--disable', 'typed-globals', scratch('sine.js', 'print(Math.sin(2))')];
    const { build, branches, calls, code } = plainStatistics(scratch, ...args);
    const table = spawn(['--stats', '--seed', '1', ...args]).stderr.replace(/(?<=\S) {2,}/g, ': ');
    const under = (counts) =>
      Object.entries(counts)
        .map(([name, count]) => `    ${name}: ${decimal(count)}\n`)
        .join('');
    const parts = [
      `build: ${build.version} ${build.hash.slice(0, 8)}\npreset: shapes\n  without: typed-globals\nmaxvers: 5\n`,
      `\nbranches: ${decimal(branches.total)}\n`,
      `\n  type test: ${decimal(branches.byReason.typeTest)}\n`,
      `\n  native: ${calls.native}\n${under(calls.nativeByName)}  host: ${calls.host}\n${under(calls.hostByName)}returns`,
      `\n  program\n    inline bytes: ${decimal(code.program.inlineBytes)}\n`,
    ];
    for (const part of parts) assert.ok(table.includes(part), part);
  });
});
