'use strict';
// `npm run sizes` times these at full size.
const assert = require('node:assert/strict');
const cases = require('../../tools/sizes/cases');
const { spawn } = require('../support/lazuli');

describe('a large program', () => {
  for (const [name, { count, source, output }] of Object.entries(cases)) {
    const tested = Math.min(count, Math.max(5000, count / 10));
    it(`runs with ${tested} ${name}`, () => {
      assert.deepEqual(spawn(['-'], { input: source(tested) }), {
        status: 0,
        stdout: `${output(tested)}\n`,
        stderr: '',
      });
    });
  }
});
