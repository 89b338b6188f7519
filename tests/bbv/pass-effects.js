'use strict';
// The rows of switch-effects.js for the second pass and its passes.
const { BRANCHES, emitted, executed, HEAP_LOADS, OVERFLOW_CHECKS, POINTS } = require('./switch-costs');

const BOUNDS_CHECKS = executed('checks of bounds', ({ branches }) => branches.byReason.boundsCheck);
const HOLE_CHECKS = executed('checks for holes', ({ holeChecks }) => holeChecks);
const LIST = 'var list = Array.from({ length: 64 }, (_, k) => k);';

const ROWS = {
  'second-pass': { globals: LIST, body: 'total = list[i & 63] ^ list[i & 63]', cost: HOLE_CHECKS, saves: 1 },
  'late-recording': {
    body: `if (i & 1) total ^= i; else if (i & 2) total ^= 1; ${'total ^= i >> 1;'.repeat(30)}`,
    options: { optimiseAfter: 1e6 },
    cost: emitted('counts of paths', /^(add|inc) dword ptr \[r15\+/),
    saves: 1,
  },
  'loop-peeling': {
    globals: `${LIST} function sum(at, from) { for (var k = from, s = from; k !== 40; k = (k + 1) | 0) s ^= list[at]; return s; }`,
    body: 'total = sum(i & 63, (i & 1) - 1)',
    without: ['load-versions', 'register-versions'],
    cost: HOLE_CHECKS,
    saves: 30,
  },
  'loop-unrolling': { body: 'for (var k = 0; k < 4; k++) total ^= i << k', cost: BRANCHES, saves: 4 },
  'value-numbering': {
    body: 'total = Math.max(turns - total, i) ^ Math.min(turns - total, 7)',
    cost: OVERFLOW_CHECKS,
    saves: 1,
  },
  'load-elimination': {
    globals: 'var count = 0; count = 1;',
    body: 'count = count ^ i',
    cost: HEAP_LOADS,
    saves: 1,
  },
  hoisting: {
    globals: 'var mask = 1; mask = 3;',
    body: 'if (i & 1) total ^= mask * turns',
    cost: OVERFLOW_CHECKS,
    saves: 0.4,
  },
  truncation: { body: 'var sum = total + turns; total = (sum >> 1) ^ (sum >> 3)', cost: OVERFLOW_CHECKS, saves: 1 },
  'range-analysis': {
    globals: 'var views = [new Uint8Array(30), new Uint8Array(31)];',
    body: 'for (var view = views[i & 1], k = 0; k < view.length; k++) total ^= view[k]',
    without: ['bounds-hoisting'],
    cost: BOUNDS_CHECKS,
    saves: 25,
  },
  'bounds-hoisting': {
    globals: `${LIST} function sum(count) { for (var k = 0, s = 0; k < count; k++) s ^= list[k]; return s; }`,
    body: 'total = sum(40 + (i & 7))',
    cost: BOUNDS_CHECKS,
    saves: 30,
  },
  'conditional-moves': { body: 'total = i & 1 ? total ^ i : total >> 1', cost: BRANCHES, saves: 1 },
  'dead-stores': {
    globals: 'var last = 0; last = 1;',
    body: 'last = i; last = i ^ 1; last = i ^ 2',
    cost: emitted('stores', /^mov \[r15\+/),
    saves: 2,
  },
  'dead-nodes': {
    globals: 'function second(a, b) { return b; }',
    body: 'total = second(Math.clz32(i), i)',
    cost: emitted('counts of leading zeros', /^lzcnt/),
    saves: 1,
  },
  'double-copies': {
    globals: 'var cells = [{ x: 0.5 }, { x: 1.5 }];',
    body: 'cells[i & 1].x = cells[(i >> 1) & 1].x',
    cost: emitted('instructions on doubles', /xmm/),
    saves: 2,
  },
  sinking: {
    globals: LIST,
    locals: 'total = 4e9',
    body: 'total = (total ^ list[i & 63] ^ -0x40000000) >>> 0',
    without: ['virtual-sums'],
    cost: emitted('instructions on doubles', /xmm/),
    saves: 1,
  },
  'memory-operands': {
    globals: POINTS,
    body: 'total ^= points[i & 1].x',
    cost: emitted('loads into registers', /^mov \w+, \[r15\+/),
    saves: 2,
  },
  'block-layout': { body: 'total ^= i', cost: emitted('jumps', /^jmp/), saves: 1 },
};

/** By default the second pass waits for longer than these programs run. */
const options = { optimiseAfter: 2000 };

module.exports = Object.fromEntries(Object.entries(ROWS).map(([name, row]) => [name, { options, ...row }]));
