'use strict';
/* global expect */
const { parseAmount } = require('../lib/ledger');

describe('an amount', () => {
  it('is read', () => expect(parseAmount('1.50')).toBe(150));
  it('is whole', async () => expect([parseAmount('2')]).toEqual([2]));
});
