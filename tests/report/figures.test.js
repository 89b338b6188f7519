'use strict';
const assert = require('node:assert/strict');
const { percent } = require('../../src/report/figures');

describe('a share as a percentage', () => {
  const CASES = [
    [1, 1, '100.0%'],
    [0, 1, '0.0%'],
    [1 - 1e-12, 1, '>99.9%'],
    [0.9996, 1, '>99.9%'],
    [0.9994, 1, '99.9%'],
    [0.0004, 1, '<0.1%'],
    [0.0006, 1, '0.1%'],
    [0.996, 0, '>99%'],
    [0.00001, 2, '<0.01%'],
    [-0.0003, 1, '-0.03%'],
    [1.00002, 1, '100.002%'],
    [1.004, 0, '100.4%'],
    [12.3456, 1, '1,234.6%'],
    [null, 1, '-'],
  ];
  for (const [share, digits, text] of CASES) {
    it(`shows ${share} as ${text}`, () => assert.equal(percent(share, digits), text));
  }
});
