'use strict';
const test = require('tape');
const { Ledger, parseAmount } = require('../lib/ledger');

test('amounts', (t) => {
  t.deepEqual(['1', '-0.05'].map(parseAmount), [100, -5]);
  t.throws(() => parseAmount('x'), RangeError);
  t.end();
});

test('a ledger', async (t) => {
  const ledger = await Ledger.read('test/january.csv');
  t.equal(ledger.balanceOf('savings'), 40000);
  // This one fails, so that the report has a difference and the exit code is not 0.
  t.deepEqual({ rent: ledger.balanceOf('rent') }, { rent: 0 });
});
