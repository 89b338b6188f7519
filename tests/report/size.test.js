'use strict';
const assert = require('node:assert/strict');
const { parse } = require('csv-parse/sync');
const { spawn, useScratchFolder } = require('../support/lazuli');
const { assertRefused, json, output, plainStatistics, REASONS, total } = require('./support');

describe('lazuli size', () => {
  const scratch = useScratchFolder();
  const bytesOf = (parts) => ({
    inlineBytes: total(parts, (part) => part.inlineBytes),
    outlinedBytes: total(parts, (part) => part.outlinedBytes),
  });

  for (const preset of ['baseline', 'oracle', 'eager', 'full']) {
    it(`has functions that add up to --stats under ${preset}`, () => {
      const report = json(['size', REASONS, '--preset', preset]);
      const { code, blocks } = plainStatistics(scratch, '--preset', preset, REASONS);
      assert.deepEqual(
        [report.total, bytesOf(report.functions), bytesOf([report.program, report.library])],
        [bytesOf([code]), bytesOf([code]), bytesOf([code])],
      );
      assert.deepEqual([bytesOf([report.program]), bytesOf([report.library])], [code.program, code.library]);
      assert.equal(
        total(report.functions, (each) => each.blocks),
        blocks.compiled,
      );
      assert.equal(
        total(report.functions, (each) => each.versions),
        blocks.versions,
      );
    });
  }

  it("keeps the program's code apart from the library's and from Node's modules", () => {
    const { functions } = json(['size', scratch('node.js', 'require("path")'), REASONS]);
    assert.ok(functions.some(({ location }) => location.startsWith('node:path')));
    assert.match(functions.find(({ name }) => name === 'sumElements').location, /reasons\.js:1:1$/);
    for (const { owner, location } of functions) assert.equal(owner === 'program', /\.js:/.test(location));
  });

  it('lists the blocks that hit the limit', () => {
    const mixUnder = (limit) =>
      json(['size', REASONS, '--preset', 'intra', '--maxvers', limit]).functions.find(({ name }) => name === 'Box.mix');
    assert.ok(mixUnder('1').blocksAtLimit.some(({ location }) => /reasons\.js:2[12]:/.test(location)));
    assert.deepEqual(mixUnder('inf').blocksAtLimit, []);
  });

  it('shows the change against another preset', () => {
    const args = ['size', REASONS, '--against', 'baseline'];
    const { against, functions } = json(args);
    const { code } = plainStatistics(scratch, '--preset', 'baseline', REASONS);
    assert.deepEqual(
      [against.total, bytesOf(functions.map((each) => each.against))],
      [bytesOf([code]), bytesOf([code])],
    );
    assert.match(output(args), /baseline +change[^]*\ntotal .* [-+][\d,]+ +\d+%\n$/);
    assert.equal(parse(output([...args, '--format', 'csv']), { columns: true }).length, functions.length);
  });

  it('reports what a failing program had compiled, and fails as it did', () => {
    const { status, stdout, stderr } = spawn(['size', scratch('late.js', 'function f() {}\nf(); process.exit(9)')]);
    assert.match(stdout, /\nf +\S*late\.js:1:1/);
    assert.deepEqual([status, stderr], [9, 'lazuli: the program failed: exit code 9\n']);
  });

  it('has nothing to report of a syntax error', () => {
    const { status, stdout, stderr } = spawn(['size', scratch('syntax.js', '\n(')]);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /SyntaxError: .*syntax\.js:2:2/);
  });

  it('lists the presets when given an unknown one', () => {
    assertRefused(['size', REASONS, '--against', 'fast'], /--against has no 'fast'\. Choose from: baseline, /);
    assertRefused(['size', REASONS, '--preset', 'fast'], /--preset has no 'fast'\. Choose from: baseline, /);
  });
});
