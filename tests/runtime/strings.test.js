const assert = require('node:assert/strict');
const fc = require('fast-check');
const { CELLS, Kind, ServiceArguments, State, Tag } = require('../../src/runtime');
const { asString, useMachines } = require('./guest-code');

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const texts = fc.oneof(
  textOf(['a', 'b', '\xe9'], 80),
  textOf(['a', 'b', '\u6100', '\ud800'], 80),
  textOf(['a', 'b'], 4),
);

function rope(heap, left, right) {
  const cell = heap.allocate(Kind.String, CELLS.Rope.size);
  heap.write(cell, 'wide', heap.read(left, 'wide') | heap.read(right, 'wide'));
  heap.write(cell, 'stringLength', heap.read(left, 'stringLength') + heap.read(right, 'stringLength'));
  heap.write(cell, 'left', left);
  heap.write(cell, 'right', right);
  return cell;
}

describe('the string helpers', () => {
  const start = useMachines();
  const check = (...arguments_) => fc.assert(fc.property(...arguments_), { seed: 1, numRuns: 500 });

  it('agree with the host', () => {
    const { heap } = start();
    const ropeOf = (text) => rope(heap, heap.newString(text.slice(0, 3)), heap.newString(text.slice(3)));
    check(texts, texts, fc.nat(), fc.nat(), (a, b, x, y) => {
      const both = (name, ...rest) => heap.callNative(name, ropeOf(a), ropeOf(b), ...rest);
      const [from, to] = [x % (a.length + 1), y % (a.length + 1)].sort((p, q) => p - q);
      assert.equal(heap.readString(both('concatFlat')), a + b);
      assert.equal(both('equalText'), Number(a === b));
      assert.equal(both('compareText'), Number(a > b) - Number(a < b));
      assert.equal(both('findText', from), a.indexOf(b, from));
      const part = a.slice(from, to);
      const slice = heap.callNative('sliceString', ropeOf(a), from, to);
      assert.equal(heap.readString(slice), part);
      assert.equal(heap.callNative('findText', ropeOf(a), slice, 0), a.indexOf(part));
      assert.equal(heap.callNative('internString', slice), heap.intern(part));
      const pieces = heap.fromHost([a, asString(ropeOf(b)), a]).payload;
      assert.equal(
        heap.readString(heap.callNative('joinStrings', pieces, x % 4, slice)),
        [a, b, a].slice(0, x % 4).join(part),
      );
    });
  });

  it('flatten ropes that share their parts, in any order', () => {
    const { heap } = start();
    const step = fc.tuple(fc.nat(3), fc.oneof(texts, fc.nat(3)), fc.boolean());
    check(texts, fc.array(step, { maxLength: 12, size: 'max' }), (first, steps) => {
      const strings = [[heap.newString(first), first]];
      for (const [back, other, read] of steps) {
        const left = strings[back % strings.length];
        const right = typeof other === 'string' ? [heap.newString(other), other] : strings[other % strings.length];
        strings.unshift([rope(heap, left[0], right[0]), left[1] + right[1]]);
        if (read) heap.readString(strings[0][0]);
      }
      for (const [string, text] of strings) assert.equal(heap.readString(string), text);
    });
  });

  it('search in linear time, whatever the widths', () => {
    const { heap } = start();
    const widened = (text) => heap.callNative('sliceString', heap.newString(`${text}\u1234`), 0, text.length);
    const [text, pattern] = [2e6, 1e6].map((count) => `${'a'.repeat(count)}b`);
    for (const haystack of [heap.newString(text), widened(text)]) {
      for (const needle of [heap.newString(pattern), widened(pattern)]) {
        assert.equal(heap.callNative('findText', haystack, needle, 0), 1e6);
      }
      assert.equal(heap.callNative('findText', haystack, heap.newString('a\u0162'), 0), -1);
    }
  });

  it('flatten very deep ropes', () => {
    const { heap } = start();
    const pair = rope(heap, heap.newString('a'), heap.newString('b'));
    let string = pair;
    for (let i = 1; i < 200_000; i++) string = i % 1000 < 500 ? rope(heap, string, pair) : rope(heap, pair, string);
    assert.equal(heap.readString(string), 'ab'.repeat(200_000));
  });

  it('append and flatten in linear space', () => {
    const machine = start();
    const { heap } = machine;
    const piece = heap.newString('0123456789');
    let string = piece;
    for (let i = 1; i < 20_000; i++) heap.callNative('flattenRope', (string = rope(heap, string, piece)));
    assert.equal(heap.readString(string), '0123456789'.repeat(20_000));
    assert.ok(machine.gcStatistics().allocatedBytes < 2e6);
  });

  it('keep the text of a slice alive, and drop dead atoms', () => {
    const { heap } = start();
    const slice = heap.callNative('sliceString', heap.newString('ab'.repeat(50_000)), 90_000, 90_100);
    heap.pin(slice);
    const atoms = Array.from({ length: 5000 }, (_, i) => heap.intern(`key${i}`));
    atoms.forEach((atom, i) => i % 3 || heap.pin(atom));
    heap.callNative('collectGarbage');
    heap.newString('z'.repeat(100_000));
    assert.equal(heap.readString(slice), 'ab'.repeat(50));
    atoms.forEach((atom, i) => i % 3 || assert.equal(heap.intern(`key${i}`), atom));
    atoms.forEach((_, i) => assert.equal(heap.readString(heap.intern(`key${i}`)), `key${i}`));
    heap.callNative('collectGarbage');
  });

  it('refuse to join a string that is too long', () => {
    const { heap } = start();
    const pieces = heap.fromHost(Array(1000).fill(heap.fromHost('x'.repeat(2 ** 20)))).payload;
    assert.equal(heap.callNative('joinStrings', pieces, 1000, heap.newString('')), 0);
  });
});

describe('values across the bridge', () => {
  const start = useMachines();

  it('come back as they went', () => {
    const { heap } = start();
    const bigints = [0n, -1n, 2n ** 32n, 2n ** 64n, -(3n ** 200n)];
    for (const value of [undefined, null, true, false, -1, -0, 2 ** 31, NaN, -Infinity, '', '\ud800x', ...bigints]) {
      heap.writeBoxed(State.hostArguments, heap.fromHost(value));
      assert.equal(heap.toHost(heap.readBoxed(State.hostArguments)), value);
    }
    assert.deepEqual(
      bigints.map((value) => heap.read(heap.newBigInt(value), 'digitCount')),
      [0, 1, 2, 3, 10],
    );
  });

  it('cannot forge a tag with a NaN', () => {
    const { heap } = start();
    const [nan] = new Float64Array(Int32Array.of(8, -7).buffer);
    heap.writeBoxed(State.hostArguments, heap.fromHost(nan));
    assert.equal(heap.readBoxed(State.hostArguments).tag, Tag.Float64);
  });

  it('are copied a bounded number of times, as growing slices of many texts in turn', () => {
    const { heap } = start();
    const texts = Array.from({ length: 20 }, (_, i) => `${i % 2 ? 'λ' : 'a'}${i};`.repeat(2000));
    const strings = texts.map((text) => heap.newString(text));
    const call = new ServiceArguments(heap);
    const readText = heap.readText.bind(heap);
    let copied = 0;
    heap.readText = (...range) => {
      const text = readText(...range);
      copied += text.length;
      return text;
    };
    for (let end = 2000; end < 6000; end += 40) {
      strings.forEach((string, i) => {
        heap.writeBoxed(State.hostArguments, asString(heap.callNative('sliceString', string, 5, end)));
        assert.equal(call.reset(1).string(0), texts[i].slice(5, end));
      });
    }
    assert.ok(copied <= 2 * texts.join('').length, `${copied} units`);
  });

  it('reach a service without stale text after a collection', () => {
    const { heap } = start();
    const call = new ServiceArguments(heap);
    for (const text of ['a'.repeat(100), 'b'.repeat(100)]) {
      heap.writeBoxed(State.hostArguments, heap.fromHost(text));
      assert.equal(call.reset(1).string(0), text);
      assert.throws(() => call.number(0), /must be a number, not string/);
      heap.writeBoxed(State.hostArguments, heap.fromHost(0));
      heap.callNative('collectGarbage');
    }
  });
});
