const assert = require('node:assert/strict');
const { Kind, Offset, PropertyFlag, ShapeFlag, Tag, Types } = require('../../src/runtime');
const { Splitting } = require('../../src/runtime/op-constants');
const { asFloat64, asInt32, asObject, asString, useMachines } = require('./guest-code');

const NULL = { tag: Tag.Null, payload: 0 };

describe('shapes', () => {
  const start = useMachines();
  let heap;
  beforeEach(() => ({ heap } = start()));

  const key = (name) => (typeof name === 'number' ? asInt32(name) : asString(heap.intern(name)));
  const rootOf = (size, prototype = NULL) => heap.callNative('rootShape', prototype, Kind.Ordinary, 0, Types.Any, size);
  const after = (shape, name, flags = PropertyFlag.Plain) => heap.callNative('addTransition', shape, key(name), flags);
  const find = (shape, name) => heap.callNative('findProperty', shape, key(name));
  const admit = (property, value) => heap.callNative('admitValue', property, heap.fromHost(value));
  const retype = (shape, name, type, isAdding = 0) =>
    heap.callNative('retypeShape', shape, find(shape, name), type, isAdding);
  const field = (cell, name) => heap.toHost(heap.readBoxed(cell + Offset[name]));

  function keysOf(shape) {
    const list = heap.callNative('listProperties', shape);
    return Array.from({ length: heap.read(list, 'capacity') }, (_, i) => field(heap.u32[list / 4 + 2 + i], 'key'));
  }

  function instanceOf(shape, ...values) {
    const object = heap.allocate(Kind.Ordinary, 32);
    heap.write(object, 'shape', shape);
    values.forEach((value, i) => heap.writeBoxed(object + 16 + 8 * i, heap.fromHost(value)));
    return object;
  }

  function makeDictionary(object = instanceOf(rootOf(32)), flags = 0) {
    heap.callNative('reshapeAsDictionary', object, NULL, flags);
    return heap.read(object, 'shape');
  }

  it('are shared by key and attributes', () => {
    const root = rootOf(0);
    heap.write(root, 'instanceSize', 32);
    assert.equal(rootOf(0), root);
    assert.notEqual(rootOf(32), root);
    const names = Array.from({ length: 50 }, (_, i) => `k${i}`);
    const successors = () => names.flatMap((name) => [after(root, name), after(root, name, 0)]);
    assert.equal(new Set([...successors(), ...successors()]).size, 100);
  });

  it('place properties inline and then in the slots', () => {
    const names = ['a', 'b', 'c', 'd'];
    const shape = names.reduce((from, name) => after(from, name), rootOf(32));
    const places = () => names.map((name) => heap.read(find(shape, name), 'location'));
    assert.deepEqual(places(), [16, 24, 0, 1]);
    heap.callNative('buildTable', shape);
    assert.deepEqual(places(), [16, 24, 0, 1]);
    assert.equal(find(shape, 'e'), 0);
    assert.equal(heap.read(rootOf(32), 'usedSize'), 32);
    assert.deepEqual(keysOf(shape), names);
  });

  it('run out for many keys and for index keys', () => {
    let count = 0;
    for (let shape = rootOf(0); shape && count < 2000; count++) shape = after(shape, `k${count}`);
    assert.ok(count > 64 && count < 2000);
    assert.equal(after(rootOf(0), 5), 0);
  });

  it('are collected when unused, and with their prototype', () => {
    const root = rootOf(32);
    const successors = Array.from({ length: 100 }, (_, i) => after(root, `k${i}`));
    successors.forEach((shape, i) => i % 10 || heap.pin(shape));
    const prototype = instanceOf(root);
    makeDictionary(prototype, ShapeFlag.Prototype);
    const weak = heap.allocate(Kind.WeakValues, 16);
    heap.pin(weak);
    heap.writeBoxed(weak + 8, { tag: Tag.Cell, payload: after(rootOf(0, asObject(prototype)), 'x') });
    heap.callNative('collectGarbage');
    assert.equal(heap.readBoxed(weak + 8).tag, Tag.Undefined);
    assert.equal(heap.read(root, 'transitionCount'), 10);
    successors.forEach((shape, i) => i % 10 || assert.equal(after(root, `k${i}`), shape));
  });

  it('become dictionaries that keep their values and their Properties', () => {
    const object = instanceOf(after(after(rootOf(32), 'x'), 'y', 0), 1, 'two');
    const y = find(makeDictionary(object), 'y');
    assert.deepEqual([field(y, 'value'), heap.read(y, 'flags')], ['two', PropertyFlag.Own]);
    const second = makeDictionary(object, ShapeFlag.NonExtensible);
    assert.equal(find(second, 'y'), y);
    assert.deepEqual(keysOf(second), ['x', 'y']);
  });

  it('keep the order of a dictionary as keys come and go', () => {
    const shape = makeDictionary();
    const model = new Set();
    heap.callNative('addEntry', shape, key('absent'), PropertyFlag.Absent);
    for (let step = 0; step < 6000; step++) {
      const name = step % 2 ? (step * 7) % 1500 : `k${(step * 13) % 1500}`;
      if (model.delete(name)) heap.callNative('removeEntry', shape, find(shape, name));
      else if (model.add(name)) heap.callNative('addEntry', shape, key(name), PropertyFlag.Plain);
      if (step % 250 === 240) assert.deepEqual(keysOf(shape), [...model]);
    }
    heap.callNative('addEntry', shape, key('absent'), PropertyFlag.Plain);
    assert.deepEqual(keysOf(shape), [...model, 'absent']);
    assert.equal(heap.read(shape, 'propertyCount'), model.size + 1);
  });

  it('convert the int32s of a shared property when a double comes', () => {
    const shape = after(rootOf(32), 'x');
    const x = find(shape, 'x');
    const objects = [shape, after(shape, 'y'), after(rootOf(32), 'z')].map((each) => instanceOf(each, 7));
    assert.deepEqual([admit(x, 7), admit(x, 8), admit(x, 0.5), admit(x, 9)], [1, 0, 1, 0]);
    assert.equal(heap.read(x, 'types'), Types.Float64);
    assert.deepEqual(
      objects.map((object) => heap.readBoxed(object + 16)),
      [asFloat64(7), asFloat64(7), asInt32(7)],
    );
    admit(x, null);
    admit(x, 'text');
    assert.equal(heap.read(x, 'types'), Types.Any & ~Types.Hole);
  });

  describe('split by type', () => {
    beforeEach(() => ({ heap } = start({ splitting: Splitting.Types })));

    /** A shape whose properties have all held null. */
    function ofNulls(names) {
      const shape = names.reduce((parent, name) => after(parent, name), rootOf(32));
      for (const name of names) admit(find(shape, name), null);
      return shape;
    }

    it('exchange one Property, and keep its place', () => {
      const first = ofNulls(['x', 'y', 'z']);
      const second = retype(first, 'y', Types.String);
      assert.deepEqual(keysOf(second), ['x', 'y', 'z']);
      assert.deepEqual([find(second, 'x'), find(second, 'z')], [find(first, 'x'), find(first, 'z')]);
      assert.notEqual(find(second, 'y'), find(first, 'y'));
      assert.equal(heap.read(find(second, 'y'), 'location'), heap.read(find(first, 'y'), 'location'));
      assert.equal(retype(second, 'y', Types.Null), first);
    });

    it('meet whatever the order of the stores', () => {
      const first = ofNulls(['x', 'y']);
      const xFirst = retype(retype(first, 'x', Types.Object), 'y', Types.Int32);
      assert.equal(retype(retype(first, 'y', Types.Int32), 'x', Types.Object), xFirst);
      assert.equal(find(after(xFirst, 'z'), 'z'), find(after(first, 'z'), 'z'));
    });

    it('have at most 32 besides the first', () => {
      const names = [...'abcdefgh'];
      const shapes = new Set([ofNulls(names)]);
      for (const shape of shapes) for (const name of names) shapes.add(retype(shape, name, Types.Object));
      assert.equal(shapes.size, 1 + 32);
    });
  });

  describe('split by kind', () => {
    beforeEach(() => ({ heap } = start({ splitting: Splitting.Kinds })));

    function starting(parent, name, value) {
      const shape = after(parent, name);
      admit(find(shape, name), value);
      return shape;
    }

    it('keep numbers together, and split at two keys at most', () => {
      const first = starting(rootOf(48), 'x', 1);
      assert.equal(retype(first, 'x', Types.Float64, 1), first);
      assert.notEqual(retype(first, 'x', Types.String, 1), first);
      const second = starting(first, 'y', null);
      assert.notEqual(retype(second, 'y', Types.Object, 1), second);
      const third = starting(second, 'z', null);
      assert.equal(retype(third, 'z', Types.Object, 1), third);
    });

    it('move an object only to fill in a blank that others start with filled', () => {
      const blank = starting(rootOf(32), 'x', null);
      assert.equal(retype(blank, 'x', Types.String), blank);
      const filled = retype(blank, 'x', Types.String, 1);
      admit(find(filled, 'x'), 'text');
      assert.equal(retype(blank, 'x', Types.String), filled);
      assert.equal(retype(filled, 'x', Types.Null), filled);
    });
  });

  it('let an own property settle on its type', () => {
    const property = heap.callNative('addEntry', makeDictionary(), key('x'), PropertyFlag.Plain);
    const history = [undefined, 1, 1, 2, 0.5, 3].map((value) => [
      admit(property, value),
      heap.read(property, 'constant'),
      heap.read(property, 'types'),
    ]);
    assert.deepEqual(history, [
      [1, 1, Types.Undefined],
      [1, 1, Types.Int32],
      [0, 1, Types.Int32],
      [1, 0, Types.Int32],
      [1, 0, Types.Float64],
      [1, 0, Types.Number],
    ]);
  });
});
