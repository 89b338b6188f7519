'use strict';
// Counts worked out by hand, for shapes that encode their properties' types as the thesis's do.
const assert = require('node:assert/strict');
const { growth, statsOf } = require('./support');

const THESIS = { preset: 'thesis' };
const WIDENING = { preset: 'thesis', disable: ['split-shapes'] };

/** The type tests and shape tests that two more runs of a loop's body cost. */
function costOfTwo(setUp, body, options) {
  const program = (count) => `${setUp}
    (function () { for (var i = 0; i < ${count}; i++) { ${body} } })()`;
  const gain = (read) => growth(program, [200, 400], options, read) / 100;
  return { types: gain((stats) => stats.typeTests.total), shapes: gain((stats) => stats.shapeTests) };
}

describe('split shapes', () => {
  const BOX = 'function Box(item) { this.item = item; }';
  const PAIRS = { 'an object or null': ['{}', 'null'], 'a string or a boolean': ['"text"', 'true'] };

  for (const [name, [one, other]] of Object.entries(PAIRS)) {
    it(`tell ${name} by one more shape test, and no type test`, () => {
      const setUp = `${BOX} var a = new Box(${one}), b = new Box(${other}), found = 0;
        function look(box) { if (box.item === ${other}) found++; }`;
      for (const preset of ['entry', 'thesis'])
        assert.deepEqual(costOfTwo(setUp, 'look(i & 1 ? a : b)', { preset }), { types: 0, shapes: 3 });
      assert.deepEqual(costOfTwo(setUp, 'look(i & 1 ? a : b)', WIDENING), { types: 2, shapes: 2 });
    });
  }

  it('keep int32s apart from doubles', () => {
    const setUp = `${BOX} var a = new Box(1), b = new Box(0.5); function look(box) { return box.item < 1; }`;
    assert.deepEqual(costOfTwo(setUp, 'look(i & 1 ? a : b)', THESIS), { types: 0, shapes: 3 });
  });

  it('move an object with no test when the type stored is known', () => {
    const setUp = `${BOX} var box = new Box(null), other = {}, found = 0;
      function flip(box) { box.item = box.item === null ? other : null; if (box.item === null) found++; }`;
    assert.deepEqual(costOfTwo(setUp, 'flip(box)', THESIS), { types: 0, shapes: 3 });
  });

  it('test a value of unknown type as it is stored, once for each type tried', () => {
    const setUp = `${BOX} var items = [null, 'text'], box = new Box(null);`;
    const loading = costOfTwo(setUp, 'items[i & 1]', THESIS).types;
    assert.equal(costOfTwo(setUp, 'new Box(items[i & 1])', THESIS).types - loading, 1 + 2);
  });

  it('follow the stores of the library too', () => {
    const setUp = `${BOX} var a = new Box(null), b = new Box(null), found = 0; Reflect.set(b, 'item', {});
      function look(box) { if (box.item === null) found++; }`;
    assert.deepEqual(costOfTwo(setUp, 'look(i & 1 ? a : b)', THESIS), { types: 0, shapes: 3 });
  });

  it('keep a method known when another property changes type', () => {
    const program = (count) => `function run() {} var task = { state: null, run };
      for (var i = 0; i < ${count}; i++) { task.state = i & 1 ? task : null; task.run(); }`;
    assert.equal(
      growth(program, [200, 400], THESIS, ({ calls }) => calls.knownCallee),
      200,
    );
  });

  it('stop multiplying, however many mixtures of types there are', () => {
    const program = (count) => `var row = {};
      var keys = Array.from({ length: 16 }, (_, bit) => 'bit' + bit);
      for (var i = 0; i < ${count}; i++) for (var bit = 0; bit < 16; bit++) row[keys[bit]] = (i >> bit) & 1 ? true : null;`;
    // With a shape for each mixture, this would be 64 bytes or more for each of 4,000.
    assert.ok(growth(program, [4000, 8000], THESIS, ({ gc }) => gc.allocatedBytes) < 64_000);
  });

  it('are left out of full, and need typed shapes', () => {
    const uses = (options) => statsOf(`${BOX} new Box(1); new Box('text')`, options).optimisations['split-shapes'];
    assert.notEqual(uses({ preset: 'shapes' }), 0);
    assert.equal(uses({ preset: 'full', disable: ['cold-code'] }), 0);
    assert.equal(uses({ preset: 'thesis', disable: ['typed-shapes'] }), 0);
    assert.equal(uses({ preset: 'intra', enable: ['typed-shapes'] }), 0);
  });
});
