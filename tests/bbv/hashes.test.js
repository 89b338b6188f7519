'use strict';
const assert = require('node:assert/strict');
const { hashOfRun } = require('../../tools/hashes/hash');

const SUM = require.resolve('../../examples/sum.js');

describe('the hash of a run', () => {
  it('repeats', () => {
    for (const flags of [[], ['--stats']]) assert.equal(hashOfRun([...flags, SUM]), hashOfRun([...flags, SUM]));
  });

  it('changes with one constant in the code', () => {
    const [one, two] = [1, 2].map((n) => hashOfRun(['-e', `(function (x) { return x + ${n}; })(0)`]));
    assert.notEqual(one, two);
  });

  it('is the exit code of a run that fails', () => assert.equal(hashOfRun(['-e', 'null.x']), 'exit-1'));
});
