'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { fieldSubject, FrozenContexts, Lattice, Loss, NOWHERE, variableSubject } = require('../../src/bbv/context');
const { Switchboard } = require('../../src/bbv/tables');
const { genericContext, sharedContext } = require('../../src/bbv/versioning/shared-facts');
const { Types } = require('../../src/runtime/tags');
const { check, contextOf, descriptions, facts, fits, valueOf } = require('./random-contexts');

const switches = new Switchboard(new Set(), false);
const lattices = fc.boolean().map((hasTypeSets) => new Lattice(hasTypeSets));
const blocks = fc.record({ isJoin: fc.constant(true), isLoopHeader: fc.boolean() });
const parameters = fc.array(fc.boolean());

function isAccepted(lattice, context, version, isInLibrary) {
  for (const value of version.names) value.partner = undefined;
  const { loss, differsInDetail } = lattice.compare(context, version, isInLibrary);
  return loss < Loss.Incompatible && !differsInDetail;
}

describe('merging contexts', () => {
  const groups = descriptions({ minLength: 1, maxLength: 3 }, 6);

  it('gives one that they all fit', () => {
    check(2000, groups, lattices, blocks, parameters, (group, lattice, block, isParameter) => {
      const [context, ...others] = group.map(contextOf);
      const merged = sharedContext({ context, block }, isParameter, others, lattice, switches);
      for (const each of [context, ...others]) {
        assert.ok(fits(each, merged));
        assert.ok(isAccepted(lattice, each, merged, true));
      }
    });
  });

  it('keeps a type, a shape and a function that they agree on', () => {
    check(500, groups, lattices, blocks, parameters, ([description], lattice, block, isParameter) => {
      const [context, twin] = [description, description].map(contextOf);
      const merged = sharedContext({ context, block }, isParameter, [twin], lattice, switches);
      context.names.forEach(({ isBoxed, types, shape, info }, name) => {
        const kept = merged.names[name];
        if (!isBoxed) assert.deepEqual([kept.types, kept.shape, kept.info], [types, shape, info]);
      });
    });
  });

  it('ends in the generic context, which any other fits', () => {
    check(500, groups, blocks, parameters, (group, block, isParameter) => {
      const contexts = group.map(contextOf);
      const generic = genericContext({ context: contexts[0], block }, isParameter, {});
      return contexts.every((each) => fits(each, generic));
    });
  });
});

describe('comparing contexts', () => {
  it('accepts a version if, and only if, it claims nothing that is not known', () => {
    const verdicts = new Set();
    check(
      5000,
      descriptions({ minLength: 2, maxLength: 2 }, 2),
      lattices,
      fc.boolean(),
      (pair, lattice, isInLibrary) => {
        const [context, version] = pair.map(contextOf);
        const verdict = isAccepted(lattice, context, version, isInLibrary);
        verdicts.add(verdict);
        assert.equal(verdict, fits(context, version, !isInLibrary));
      },
    );
    assert.equal(verdicts.size, 2);
  });
});

describe('freezing and thawing', () => {
  const flags = fc.record({ isLiteral: fc.boolean(), isRemembered: fc.boolean(), origin: fc.nat(8) });
  const fields = fc.record({ unit: fc.nat(8), property: fc.constantFrom(0, 0x9000_0008), value: fc.nat() });
  const subjects = fc.constantFrom(fieldSubject(0), fieldSubject(9), variableSubject(3), 0x1008, 0x9000_0008);
  const richContexts = fc.record({
    description: descriptions({ minLength: 1, maxLength: 1 }, 40).map(([only]) => only),
    flags: fc.array(flags),
    /** Their fields may hold any value, so they can form circles. */
    virtuals: fc.array(fc.array(fields, { maxLength: 5 }), { maxLength: 3 }),
    loads: fc.array(
      fc.record({
        subject: subjects,
        holder: fc.option(fc.nat()),
        facts,
        named: fc.option(fc.nat(), { freq: 2 }),
      }),
    ),
    dead: fc.array(fc.nat(), { maxLength: 3 }),
  });

  function build({ description, flags, virtuals, loads, dead }) {
    const context = contextOf(description);
    const pick = (index) => context.names[index % context.names.length];
    // The collector remembers only what has a place.
    flags.forEach((each, index) => Object.assign(pick(index), each, pick(index).constant && { isRemembered: false }));
    const cells = virtuals.map(() => valueOf({ types: Types.Object, shape: 0x1000 }));
    cells.forEach((cell, index) => {
      context.makeVirtual(cell, index + 1, 64);
      context.bind(context.names.length, cell);
    });
    virtuals.forEach((list, index) =>
      list.forEach(({ unit, property, value }, n) =>
        context.setField(cells[index], 8 * n, unit, pick(value), property),
      ),
    );
    for (const name of dead) context.unbind(name % context.names.length);
    for (const { subject, holder, facts, named } of loads) {
      const value = (named === null ? undefined : pick(named)) ?? valueOf(facts);
      const cell = holder === null ? undefined : pick(holder);
      context.loads.add(subject, cell?.types === Types.Object ? cell : undefined, value);
    }
    return context;
  }

  /** Every field but those that only steer choices, so that a new one which is not frozen fails the test. */
  function pictureOf(context) {
    const numbers = new Map();
    const describeValue = (value) => {
      if (typeof value !== 'object') return value;
      if (numbers.has(value)) return `value ${numbers.get(value)}`;
      numbers.set(value, numbers.size);
      const {
        seen: _seen,
        lastUse: _lastUse,
        mark: _mark,
        step: _step,
        uses: _uses,
        constant,
        virtual,
        ...rest
      } = value;
      const fields = virtual?.fields.map((field) => ({ ...field, value: describeValue(field.value) }));
      return { ...rest, constant: constant && { ...constant }, virtual: virtual && { ...virtual, fields } };
    };
    const names = context.names.flatMap((value, name) => (value ? [[name, describeValue(value)]] : []));
    const loads = context.loads.entries.map((load) => [load.subject, ...[load.holder, load.value].map(describeValue)]);
    for (const value of numbers.keys()) {
      if (value.register !== NOWHERE) assert.equal(context.owners[value.register], value);
      if (value.slot !== NOWHERE) assert.equal(context.slotOwners[value.slot], value);
    }
    return { frameSlots: context.frameSlots, names, loads };
  }

  it('loses nothing, however many others are frozen after', () => {
    const store = new FrozenContexts();
    const kept = [];
    check(1000, richContexts, (recipe) => {
      const context = build(recipe);
      const frozen = store.freeze(context);
      assert.deepEqual(pictureOf(store.thaw(frozen)), pictureOf(context));
      kept.push([frozen, pictureOf(context)]);
    });
    const later = Object.assign(new FrozenContexts(), { precompiled: store.contents });
    for (const [frozen, picture] of kept) {
      assert.deepEqual(pictureOf(store.thaw(frozen)), picture);
      assert.deepEqual(pictureOf(later.thaw(~frozen)), picture);
    }
  });

  it('gives a context that frees every place once its names are gone', () => {
    const store = new FrozenContexts();
    check(300, richContexts, (recipe) => {
      const context = store.thaw(store.freeze(build({ ...recipe, virtuals: [], loads: [] })));
      context.truncate(0);
      assert.deepEqual([...context.owners, ...context.slotOwners].filter(Boolean), []);
    });
  });
});
