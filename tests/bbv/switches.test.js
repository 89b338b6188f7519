'use strict';
const assert = require('node:assert/strict');
const { SWITCHES } = require('../../src/bbv/tables/switches');
const { readProgram, statsOf } = require('./support');
const EFFECTS = require('./switch-effects');

describe('switches', () => {
  it('each have a row of effects', () => assert.deepEqual(Object.keys(EFFECTS).sort(), Object.keys(SWITCHES).sort()));

  for (const [name, row] of Object.entries(EFFECTS)) {
    const { preset = 'full', without = [], cost, saves } = row;

    it(`${name} saves ${cost.name}`, () => {
      const on = cost.measure(row, preset, without);
      const off = cost.measure(row, preset, [...without, name]);
      assert.ok(
        saves > 0 && off - on >= saves,
        `${on} a turn with it and ${off} without, where it should save ${saves}`,
      );
    });

    // Its bet then fails, and programs.test.js checks what the program prints.
    it(`${name} applies in its program`, () => {
      assert.ok(
        statsOf(readProgram(`switches/${name}.js`), { ...row.options, preset, freshLibrary: true }).optimisations[
          name
        ] > 0,
      );
    });
  }
});
