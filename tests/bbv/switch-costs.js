'use strict';
// The costs that the rows of effects are measured in.
const { run } = require('../support/lazuli');
const { growth } = require('./support');

/** Both are enough for the last tier, so that their difference has none of the warm-up. */
const TURNS = [40000, 50000];

function programOf({ globals = '', locals = '', body }) {
  return (turns) => `${globals}
    function loop(turns) { var total = 0; ${locals}; for (var i = 0; i < turns; i++) { ${body}; } return total; }
    loop(${turns});`;
}

/** A cost is a name, and its figure for one turn of a row's loop with some switches off. */
function executed(name, read) {
  const measure = (row, preset, disable) =>
    growth(programOf(row), TURNS, { ...row.options, preset, disable, freshLibrary: true }, read) /
    (TURNS[1] - TURNS[0]);
  return { name, measure };
}

/** The mean over each value of `first`, for a cost that depends on which types come first once the code is hot. */
function fromEachFirst(count, cost) {
  function measure(row, ...settings) {
    let sum = 0;
    for (let first = 0; first < count; first++)
      sum += cost.measure({ ...row, locals: `var first = ${first}` }, ...settings);
    return sum / count;
  }
  return { name: cost.name, measure };
}

/** The instructions from the last backward jump's target to that jump. */
function lastLoopOf(listing) {
  const [inline] = listing.split(', out of line');
  const lines = [...inline.matchAll(/^([\da-f]{8}) +(.*)$/gm)].map(([, at, text]) => ({ at: parseInt(at, 16), text }));
  const startOf = ({ text }) => lines.findIndex(({ at }) => at === Number(/^j\w+ (0x[\da-f]+)/.exec(text)?.[1]));
  const end = lines.findLastIndex((line, index) => startOf(line) >= 0 && startOf(line) < index);
  if (end < 0) throw new Error(`No loop in:\n${listing}`);
  return lines.slice(startOf(lines[end]), end + 1).map(({ text }) => text);
}

function emitted(name, pattern) {
  function measure(row, preset, disable) {
    const flags = ['--bare', '--fresh-library', '--preset', preset, ...disable.flatMap((each) => ['--disable', each])];
    if (row.options) flags.push('--optimise-after', String(row.options.optimiseAfter));
    const { stdout, stderr } = run(...flags, '--dump-asm=loop', '-e', programOf(row)(TURNS[0]));
    return lastLoopOf(stdout + stderr).filter((text) => pattern.test(text)).length;
  }
  return { name, measure };
}

const TYPE_TESTS = executed('type tests', (stats) => stats.typeTests.total);
const SHAPE_TESTS = executed('shape tests', (stats) => stats.shapeTests);
const OVERFLOW_CHECKS = executed('overflow checks', (stats) => stats.overflowChecks);
const BARRIERS = executed('write barriers', (stats) => stats.writeBarriers);
const ALLOCATED_BYTES = executed('allocated bytes', (stats) => stats.gc.allocatedBytes);
const REAL_CALLS = executed('calls', ({ calls }) => calls.total - calls.inlined);
const UNKNOWN_CALLS = executed('calls of an unknown callee', ({ calls }) => calls.total - calls.knownCallee);
const BRANCHES = executed('branches', (stats) => stats.branches.total);
const HEAP_LOADS = emitted('loads from the heap', /, \[r15\+/);
const STACK_ACCESSES = emitted('accesses to the stack', /\[rbp-/);

/** Here the turns are written out, so that each runs once. */
function onceEach(name, read) {
  function measure({ globals = '', body }, preset, disable) {
    const program = (turns) => `${globals} (function (i, total) { ${`${body};`.repeat(turns)} return total; })(0, 0)`;
    return growth(program, [10, 20], { preset, disable, freshLibrary: true }, read) / 10;
  }
  return { name, measure };
}

const CODE_BYTES = onceEach('bytes of code', ({ code }) => code.inlineBytes + code.outlinedBytes);

const POINTS = 'function Point(x, y) { this.x = x; this.y = y; } var points = [new Point(1, 2), new Point(3, 4)];';

module.exports = {
  executed,
  fromEachFirst,
  emitted,
  TYPE_TESTS,
  SHAPE_TESTS,
  OVERFLOW_CHECKS,
  BARRIERS,
  ALLOCATED_BYTES,
  REAL_CALLS,
  UNKNOWN_CALLS,
  BRANCHES,
  HEAP_LOADS,
  STACK_ACCESSES,
  onceEach,
  CODE_BYTES,
  POINTS,
};
