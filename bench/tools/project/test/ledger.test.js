'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { Ledger, formatAmount, parseAmount } = require('../lib/ledger');

describe('amounts', () => {
  it('are read in cents', () => assert.deepEqual(['1', '-0.05', '12.30'].map(parseAmount), [100, -5, 1230]));
  it('must be numerals', () => assert.throws(() => parseAmount('1,5'), RangeError));
  it('are shown in pounds', () => assert.equal(formatAmount(123456), '£1,234.56'));
});

describe('a ledger', () => {
  it('reads a file', async () => assert.equal((await Ledger.read('test/january.csv')).balanceOf('food'), 20040));

  it('tells of an overdraft', (done) => {
    const ledger = new Ledger();
    once(ledger, 'overdrawn').then(([account]) => done(account === 'bank' ? undefined : new Error(account)));
    ledger.transfer('bank', 'rent', 1);
  });

  it('is saved');

  // This one fails, so that the report has a difference and the exit code is not 0.
  it('lists only what is owed', async () => assert.deepEqual((await Ledger.read('test/january.csv')).statement(), []));
});
