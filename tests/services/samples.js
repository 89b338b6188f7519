'use strict';
const fc = require('fast-check');

/** Runs of the pieces, around the lengths at which the code changes its stride. */
const joined = (pieces, maxLength = 24) => fc.array(pieces, { maxLength, size: 'max' }).map((parts) => parts.join(''));
const textOf = (pieces, maxLength) => joined(fc.constantFrom(...pieces), maxLength);
const unitsUpTo = (max) => fc.integer({ min: 0, max }).map((unit) => String.fromCharCode(unit));

const EDGES = [
  'a',
  'plain ASCII, in a run',
  '\0',
  '\x7f',
  '\x80',
  'é',
  'ÿ',
  '\u0100',
  '\u07ff',
  '\u0800',
  '€',
  '\ud7ff',
];
const HARD = [
  '\ud800',
  '\udbff',
  '\udc00',
  '\udfff',
  '\ue000',
  '\ufeff',
  '\ufffd',
  '\uffff',
  '😀',
  '\u{10000}',
  '\u{10ffff}',
];

const anyText = fc.oneof(
  ...[0x7f, 0xff, 0xffff].map((max) => joined(unitsUpTo(max), 40)),
  textOf(EDGES.slice(0, 7)),
  textOf([...EDGES, ...HARD]),
);

const LEADS_AND_TAILS = [
  0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xff,
];
const wellFormedBytes = anyText.map((text) => [...Buffer.from(text)]);
const anyBytes = fc.oneof(
  fc.array(fc.nat(255), { maxLength: 50, size: 'max' }),
  fc.array(fc.constantFrom(...LEADS_AND_TAILS), { maxLength: 5 }),
  wellFormedBytes,
  wellFormedBytes.map((bytes) => [0xef, 0xbb, 0xbf, ...bytes]),
  fc
    .tuple(wellFormedBytes, fc.nat(), fc.constantFrom(...LEADS_AND_TAILS))
    .map(([bytes, at, byte]) => bytes.toSpliced(at % (bytes.length + 1), 1, byte)),
);

const anyEncoding = fc.constantFrom('utf8', 'utf16le', 'latin1', 'ascii', 'base64', 'base64url', 'hex', 'UCS-2');

module.exports = { anyBytes, anyEncoding, anyText, joined, textOf, unitsUpTo };
