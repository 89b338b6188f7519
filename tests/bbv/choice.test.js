'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Joins } = require('../../src/bbv/backend/x64/joins');
const { FrozenContexts, Lattice, NOWHERE } = require('../../src/bbv/context');
const { MergePoint, Tier } = require('../../src/bbv/functions');
const { Switchboard } = require('../../src/bbv/tables');
const { LoadFacts, VersionChooser } = require('../../src/bbv/versioning');
const { check, contextOf, descriptions, fits } = require('./random-contexts');

const places = fc.record({
  switches: fc.subarray(['gradual-fallback', 'type-sets', 'register-versions', 'load-versions']),
  isLibrary: fc.boolean(),
  isLoopHeader: fc.boolean(),
  parameters: fc.subarray([0, 1, 2]),
  tier: fc.constantFrom(Tier.Warm, Tier.Hot),
});

/** A block's start, and a function that brings a path to it and gives the context of the version that it gets. */
function newJunction({ switches: enabled, isLibrary, isLoopHeader, parameters, tier }, limit) {
  const point = new MergePoint({}, undefined);
  const fn = { isLibrary };
  const frame = {
    fn,
    base: 0,
    slots: [0, 1, 2],
    isInlinedLibrary: false,
    root: { tier, hasNextTier: false },
    pointAt: () => point,
  };
  const block = { isJoin: true, isLoopHeader, parameters, instructions: [] };
  const cursor = { frame, block, index: 0, isAtLoopHeader: isLoopHeader };
  const store = new FrozenContexts();
  const switches = new Switchboard(new Set(enabled), false);
  const lattice = new Lattice(switches.on['type-sets']);
  const loads = new LoadFacts(cursor, undefined, switches);
  const chooser = new VersionChooser(cursor, store, lattice, loads, new Joins({ code: {} }), switches, limit, {});
  function arrive(description) {
    Object.assign(cursor, { context: contextOf(description), closesLoop: isLoopHeader && point.count > 0 });
    const { version, context, isSettled } = chooser.choose(chooser.meetingPoint(false));
    if (version === undefined) point.add({ context: store.freeze(context), address: 0, isSettled });
    return context;
  }
  return { point, arrive };
}

describe('the choice of a version', () => {
  const paths = descriptions({ minLength: 1, maxLength: 40, size: 'max' }, 4);

  it('keeps the limit, and always gives one that the path fits', () => {
    const exhausted = new Set();
    check(400, places, fc.nat(9), paths, (place, limit, arrivals) => {
      const { point, arrive } = newJunction(place, limit);
      for (const description of arrivals) {
        assert.ok(fits(contextOf(description), arrive(description), !place.isLibrary));
        assert.ok(point.count <= limit + 1, `${point.count} versions`);
      }
      if (point.count === limit + 1) exhausted.add(limit);
    });
    assert.equal(exhausted.size, 10);
  });

  it('gives each value of a version a place of its own', () => {
    check(200, places, descriptions({ minLength: 1, maxLength: 5 }, 30), (place, arrivals) => {
      const { arrive } = newJunction(place, 2);
      for (const version of arrivals.map(arrive)) {
        const values = [...new Set(version.names)];
        assert.ok(values.every(({ hasHome, slot }) => hasHome && slot < version.frameSlots));
        for (const home of ['register', 'slot']) {
          const taken = values.map((value) => value[home]).filter((each) => each !== NOWHERE);
          assert.equal(new Set(taken).size, taken.length);
        }
      }
    });
  });

  it('keeps every single type while there is no limit', () => {
    check(200, places, paths, (place, arrivals) => {
      const { arrive } = newJunction(place, Infinity);
      for (const description of arrivals) {
        const version = arrive(description);
        contextOf(description).names.forEach(({ isBoxed, types }, name) => {
          if (!isBoxed) assert.equal(version.names[name].types, types);
        });
      }
    });
  });

  it('stops making versions for a context that keeps coming', () => {
    check(200, places, fc.constantFrom(1, 5, Infinity), paths, (place, limit, [description]) => {
      const { point, arrive } = newJunction(place, limit);
      for (let turn = 0; turn < 6; turn++) arrive(description);
      assert.ok(point.count <= (place.isLoopHeader ? 2 : 1), `${point.count} versions`);
    });
  });
});
