'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { FLAG, INTEGER, json, listOf, optional, recordOf } = require('../../src/bbv/image/records');
const { check } = require('./random-contexts');

describe("an image's records", () => {
  it('come back from their positions in the pool', () => {
    const codec = recordOf({ id: INTEGER, parts: listOf(optional(recordOf({ isSet: FLAG }))), data: json() });
    const plain = { noNullPrototype: true };
    const parts = fc.array(fc.option(fc.record({ isSet: fc.boolean() }, plain), { nil: undefined }));
    const data = fc.record({ name: fc.string({ unit: 'binary' }) }, plain);
    check(200, fc.array(fc.record({ id: fc.integer(), parts, data }, plain)), (records) => {
      const words = [];
      const positions = records.map((record) => [words.length, codec.write(words, record)][0]);
      const pool = Int32Array.from(words);
      assert.deepEqual(
        positions.map((position) => codec.read({ pool, position })),
        records,
      );
    });
  });
});
