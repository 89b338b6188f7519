'use strict';
// Large programs must lower in linear time. At these sizes a quadratic step would not end within the time-out.
const assert = require('node:assert/strict');
const { ParseError } = require('../../src/ir');
const { compile } = require('./support');

const repeat = (count, piece, separator = '') => Array.from({ length: count }, (_, i) => piece(i)).join(separator);

function lowerBody(body) {
  const { constants } = compile(`function f(x) { ${body} }`).lower();
  return constants.find(({ kind }) => kind === 'function').template.lower();
}

describe('large programs', () => {
  it('lowers 50,000 statements whose variables are all live', () => {
    const ir = lowerBody(repeat(25000, (i) => `var v${i} = x(); if (x) v${i}++;`) + repeat(25000, (i) => `x(v${i});`));
    assert.ok(ir.slotCount < 200);
  });

  it('lowers a switch of 5,000 cases', () => {
    const cases = (test) => repeat(5000, (i) => `case ${test(i)}: y = x(${i}); break;`);
    for (const test of [String, (i) => `'${i}'`])
      assert.ok(lowerBody(`var y; switch (x) { ${cases(test)} } return y`).slotCount < 8);
  });

  it('lowers a sum of 5,000 terms', () => {
    assert.equal(lowerBody(`return ${repeat(5000, () => 'x', '+')}`).instructionCount, 5000);
  });

  it('makes a literal of 500,000 elements from data', () => {
    assert.equal(lowerBody(`return [${repeat(500000, String, ',')}]`).instructionCount, 2);
  });

  it('refuses nesting that is too deep', () => {
    const text = '('.repeat(100000) + ')'.repeat(100000);
    assert.throws(
      () => compile(text),
      (error) => error instanceof ParseError && /nested too deeply/.test(error.message),
    );
  });
});
