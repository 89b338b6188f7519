'use strict';
// Each switch has a program in which it applies, and its bet then fails. programs.test.js checks what those print.
const assert = require('node:assert/strict');
const { PRESETS, SWITCHES } = require('../../src/bbv/switches');
const { readProgram, statsOf } = require('./support');

describe('switches', () => {
  for (const name of Object.keys(SWITCHES)) {
    it(`counts ${name} when it is on, and only then`, () => {
      const program = readProgram(`switches/${name}.js`);
      assert.notEqual(statsOf(program, { preset: 'full', enable: [name] }).optimisations[name], 0);
      assert.equal(statsOf(program, { preset: 'full', disable: [name] }).optimisations[name], 0);
    });
  }

  it('applies none under intra', () => {
    const { optimisations } = statsOf(readProgram('late-binding.js'), { preset: 'intra' });
    assert.deepEqual(new Set(Object.values(optimisations)), new Set([0]));
  });

  it('leaves the rival modes out of full', () => assert.equal(PRESETS.full.mode, undefined));
});
