'use strict';
const fc = require('fast-check');

const LATIN1 = ['a', '\0', '"', '\\', '\n', '\x80', '\xe9', '\xff'];
const WIDE = [...LATIN1, '\u0100', '€', '\u2028', '\ud800', '\udbff', '\udc00', '\ufeff', '\uffff'];
/** Around where the code changes its method, and beyond the arguments that one call can take. */
const LENGTHS = [12, 13, 31, 32, 1024, 4095, 4096, 4097, 8192, 200_001];

const shortTexts = fc.oneof(
  ...[LATIN1, WIDE].map((units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 40, size: 'max' })),
);

/** Narrow and wide, empty to long, with lone surrogates. */
const texts = fc.oneof(
  shortTexts,
  fc.tuple(shortTexts, fc.constantFrom(...LENGTHS)).map(([text, length]) => ''.padEnd(length, text)),
);

module.exports = { texts };
