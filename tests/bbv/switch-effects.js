'use strict';
// For each switch, a loop and what the switch saves in it: at least `saves` of the `cost` in every turn. The loop runs
// under `preset` or else `full`, `without` any switches that would save the same. `globals` runs at the top level and
// `locals` before the loop, in which `i` counts the turns.
const {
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
  STACK_ACCESSES,
  onceEach,
  CODE_BYTES,
  POINTS,
} = require('./switch-costs');

module.exports = {
  ...require('./pass-effects'),
  'hot-paths': {
    globals: 'var table = { a: 1 };',
    body: 'for (var key in table) total++',
    cost: executed('stack checks', ({ branches }) => branches.byReason.stackCheck),
    saves: 1,
  },
  'typed-shapes': { globals: POINTS, body: 'total = points[i & 1].x ^ points[i & 1].y', cost: TYPE_TESTS, saves: 2 },
  'split-shapes': {
    globals: `${POINTS} points.push(new Point('x', 'y'));`,
    body: 'total = points[i & 1].x ^ points[i & 1].y',
    preset: 'thesis',
    cost: TYPE_TESTS,
    saves: 2,
  },
  'typed-globals': {
    globals: 'var a = 0, b = 0; function turn(i) { a = b ^ i; b = a & 7; } a = b = 1;',
    body: 'turn(i)',
    preset: 'thesis',
    cost: TYPE_TESTS,
    saves: 2,
  },
  'method-identity': {
    globals: 'function Box() {} Box.prototype.size = function () { return 1; }; function one() { return 1; }',
    locals: 'var box = new Box()',
    body: 'total = box.size() + one()',
    preset: 'thesis',
    cost: UNKNOWN_CALLS,
    saves: 2,
  },
  'shape-propagation': {
    globals: POINTS,
    body: 'var point = points[i & 1]; total = point.x ^ point.y ^ point.x',
    preset: 'thesis',
    cost: SHAPE_TESTS,
    saves: 2,
  },
  'entry-versions': {
    globals: 'function mix(a, b) { return a ^ b; }',
    body: 'mix(i, i + 1)',
    preset: 'thesis',
    cost: TYPE_TESTS,
    saves: 2,
  },
  continuations: {
    globals: 'function half(n) { return n >> 1; }',
    body: 'total = half(i) ^ half(i + 1)',
    preset: 'thesis',
    cost: TYPE_TESTS,
    saves: 2,
  },
  'overflow-removal': {
    body: 'total = (i & 255) + (i & 15)',
    without: ['second-pass'],
    cost: OVERFLOW_CHECKS,
    saves: 2,
  },
  'register-versions': {
    globals: 'function idle() {}',
    locals: 'var a = turns & 1, b = turns & 2; total = turns & 4; idle()',
    body: 'total = total ^ a ^ b',
    preset: 'thesis',
    cost: STACK_ACCESSES,
    saves: 2,
  },
  'shape-tracking': {
    globals: `${POINTS} function idle() {}`,
    body: 'var point = points[i & 1]; total = point.x; idle(); total ^= point.y; idle(); total ^= point.x',
    without: ['inlining'],
    cost: SHAPE_TESTS,
    saves: 2,
  },
  'entry-shapes': {
    globals: `${POINTS} function readY(point) { return point.y; }`,
    body: 'var point = points[i & 1]; total = point.x ^ readY(point) ^ readY(point)',
    without: ['inlining'],
    cost: SHAPE_TESTS,
    saves: 2,
  },
  'callee-guesses': {
    globals: 'var steps = [(n) => n & 1, (n) => n & 2];',
    body: 'total = steps[i & 1](i)',
    cost: UNKNOWN_CALLS,
    saves: 1,
  },
  inlining: {
    globals: 'function half(n) { return n >> 1; }',
    body: 'total = half(half(i))',
    cost: REAL_CALLS,
    saves: 2,
  },
  'early-inlining': {
    globals: 'function twice(n) { return n ^ (n << 1); }',
    body: 'total = twice(i)',
    options: { hotAfter: 1e6 },
    cost: REAL_CALLS,
    saves: 1,
  },
  'dead-code': {
    body: 'var unused = turns + total - i; total = i ^ turns',
    without: ['second-pass'],
    cost: OVERFLOW_CHECKS,
    saves: 2,
  },
  'sticky-doubles': {
    globals: 'var list = [0, 1, 2, 3];',
    body: 'total = list[((i & 3) * turns) / turns]',
    cost: emitted('instructions on doubles', /xmm/),
    saves: 2,
  },
  'element-kinds': {
    globals: 'var list = [0, 1, 2, 3];',
    body: 'total = list[i & 3] ^ list[(i + 1) & 3]',
    cost: TYPE_TESTS,
    saves: 2,
  },
  'captured-types': {
    globals: 'var turn = (function () { var a = 0, b = 0; return (i) => { a ^= i; b ^= i; }; })();',
    body: 'turn(i)',
    without: ['inlining'],
    cost: TYPE_TESTS,
    saves: 2,
  },
  constants: {
    globals: 'var WIDTH = 3, HEIGHT = 4;',
    body: 'total = (i & 255) * WIDTH + HEIGHT',
    cost: OVERFLOW_CHECKS,
    saves: 2,
  },
  'load-merging': {
    globals: `var access = ((held) => (next) => (next ? (held = next) : held ^ held ^ held))(0);
      access('text'); access(1);`,
    body: 'total = access(0)',
    without: ['inlining'],
    cost: TYPE_TESTS,
    saves: 2,
  },
  'load-versions': {
    globals: `${POINTS} new Point('x', 'y');`,
    locals: 'var point = points[turns & 1]',
    body: 'total = total ^ point.x ^ point.y',
    without: ['second-pass', 'kind-shapes'],
    cost: TYPE_TESTS,
    saves: 2,
  },
  'uniform-shapes': {
    globals: 'var table = { a: 0.5, b: 1.5 }, keys = ["a", "b"];',
    body: 'total = table[keys[i & 1]] * 2',
    cost: TYPE_TESTS,
    saves: 1,
  },
  'null-shapes': {
    globals: 'function Link(next) { this.next = next; } var links = [new Link(null), new Link(new Link(null))];',
    body: 'if (links[i & 1].next === null) total++',
    cost: TYPE_TESTS,
    saves: 1,
  },
  'kind-shapes': {
    globals: 'function Box(item) { this.item = item; } var boxes = [new Box("text"), new Box(7)];',
    body: 'if (typeof boxes[i & 1].item === "string") total++',
    cost: TYPE_TESTS,
    saves: 1,
  },
  'type-sets': {
    globals:
      'var box = { item: null }; box.item = box; function kind(item) { return typeof item === "string" ? 1 : 2; }',
    body: 'total = kind(box.item) + kind(box.item)',
    without: ['inlining'],
    cost: TYPE_TESTS,
    saves: 2,
  },
  'type-guesses': {
    globals: 'var mixed = [0.5, 1.5, "text"];',
    body: 'total = -mixed[i & 1] - mixed[(i + 1) & 1]',
    cost: TYPE_TESTS,
    saves: 1,
  },
  // The loop of `spin` is reached with nine pairs of shapes, which is more than it may have versions.
  'gradual-fallback': {
    globals: `var items = [{ a: 0, size: 1 }, { b: 0, size: 0.5 }, { c: 0, size: '2' }];
      function spin(item, other) {
        var size = item.size, more = other.size;
        for (var k = 0, count = 0; k < 10; k++) if (typeof size === 'number') count++;
        return [item, more, count].length;
      }`,
    body: 'spin(items[(i + first) % 3], items[(((i + first) / 3) | 0) % 3])',
    without: ['second-pass'],
    cost: fromEachFirst(9, TYPE_TESTS),
    saves: 4,
  },
  'virtual-bigints': {
    globals: 'var words = new BigUint64Array(2);',
    body: 'words[i & 1] = words[0] * 0x100000001b3n + BigInt(i)',
    cost: ALLOCATED_BYTES,
    saves: 64,
  },
  'virtual-sums': {
    globals: 'var words = new Uint32Array([0x9e3779b9, 0xfffffffe]);',
    body: 'total = (total + words[i & 1] + words[0]) | 0',
    without: ['second-pass'],
    cost: emitted('conversions', /^vcvt/),
    saves: 4,
  },
  'virtual-objects': {
    globals: POINTS,
    body: 'total = new Point(i, 1).x ^ [i, 2][1]',
    cost: ALLOCATED_BYTES,
    saves: 48,
  },
  'switch-tables': {
    body: `switch (i & 63) { ${Array.from({ length: 64 }, (_, n) => `case ${n}: total = ${n}; break;`).join(' ')} }`,
    cost: BRANCHES,
    saves: 4,
  },
  'entry-tables': {
    globals: `var steps = [${Array.from({ length: 16 }, (_, n) => `(a, b) => a ^ b ^ ${n}`)}];`,
    body: 'steps[i & 15](i, turns)',
    cost: TYPE_TESTS,
    saves: 2,
  },
  generations: {
    globals: 'var recent = [null, null];',
    body: 'for (var k = 0; k < 200; k++) recent[k & 1] = [k, k, k, k]',
    cost: executed('full collections', ({ gc }) => gc.collections - gc.minorCollections),
    saves: 0.0005,
  },
  'barrier-removal': {
    globals: POINTS,
    body: 'var point = points[i & 1]; point.x = point; point.y = point',
    cost: BARRIERS,
    saves: 1,
  },
  'cold-code': {
    globals: 'var mixed = [1, 0.5, "text"];',
    body: 'total = mixed[i] + mixed[total & 1] * mixed[1]',
    cost: CODE_BYTES,
    saves: 70,
  },
  'cold-entries': {
    globals: 'var mixed = ["a"];',
    body: 'total = mixed[0] === "a" ? mixed.length + 1 : 0',
    cost: onceEach('type tests', (stats) => stats.typeTests.total),
    saves: 2,
  },
  'pattern-code': {
    body: 'total = /(?<=a)b+/.test("abbc")',
    cost: executed('calls of the host', ({ calls }) => calls.host),
    saves: 1,
  },
  'cold-lookahead': {
    body: 'total = total < 3 ? total | 1 : 2',
    cost: onceEach('stub hits', (stats) => stats.stubHits),
    saves: 1,
  },
};
