'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { useDifferential } = require('../support/differential');
const { anyText, joined, textOf, unitsUpTo } = require('./samples');

const CASED = [...'aZiIßµÿ×÷ÀÞàþİıΣσςάΐŉﬃǅЖжևẞ .', '\u0307', '\u0301', '𐐀', '𐐨', '😀', '\ud801'];
const COMPOSING = [
  ...'aeéÅÅﬁ½한각ｶﾞϓ ª',
  '\u0301',
  '\u0323',
  '\u030a',
  '\u1100',
  '\u1161',
  '\u11a8',
  '\u0958',
  '𝅗𝅥',
  '\ud800',
];
const SORTING = [
  ...'aAbcChHäÄåæéèEeñnNöøßsſzZiİıyжЖйαά中文한あアกเ019 -_.,$',
  'ch',
  'll',
  'aa',
  '10',
  '\u0301',
  '\u0323',
  '\0',
  '😀',
  '\udc00',
];
const LOCALES = [
  ...'en en-US en-GB de de-AT sv da nb fr-CA es cs tr az lt el hy ru ja ko zh zh-TW th vi und tlh'.split(' '),
  ...'de-u-co-phonebk es-u-co-trad zh-u-co-stroke en-u-kn en-u-kf-upper da-u-kf-false en-u-ka-shifted-ks-level1 en-US-u-va-posix en-u-co-emoji'.split(
    ' ',
  ),
];

const locales = fc.oneof(
  fc.constant(null),
  fc.constantFrom(...LOCALES, 'not a tag', '{}'),
  fc.subarray(LOCALES, { maxLength: 2 }),
);
const options = fc.record(
  {
    usage: fc.constantFrom('sort', 'search'),
    collation: fc.constantFrom('phonebk', 'pinyin', 'eor', 'unknown'),
    numeric: fc.boolean(),
    caseFirst: fc.constantFrom('upper', 'lower', 'false'),
    sensitivity: fc.constantFrom('base', 'accent', 'case', 'variant'),
    ignorePunctuation: fc.boolean(),
  },
  { requiredKeys: [] },
);
/** Some outgrow the helper's room, before or after they are changed. */
const stretched = (texts) =>
  fc.oneof(
    { weight: 30, arbitrary: texts },
    {
      weight: 1,
      arbitrary: fc.tuple(texts, fc.integer({ min: 2000, max: 2060 })).map(([text, length]) => ''.padEnd(length, text)),
    },
  );

describe('Case, normalisation and collation', () => {
  const { agrees, callsPerTurn } = useDifferential();

  it('change case as Node does', () =>
    agrees(
      [stretched(fc.oneof(anyText, textOf(CASED), unitsUpTo(0xff))), locales],
      (text, locales) => [
        text.toLowerCase(),
        text.toUpperCase(),
        `€${text}`.slice(1).toUpperCase(),
        text.toLocaleLowerCase(locales ?? undefined),
        text.toLocaleUpperCase(locales ?? undefined),
      ],
      3000,
    ));

  it('normalise as Node does', () =>
    agrees(
      [stretched(fc.oneof(anyText, textOf(COMPOSING))), fc.constantFrom(null, 'NFC', 'NFD', 'NFKC', 'NFKD', 'nfc')],
      (text, form) => text.normalize(form ?? undefined),
      3000,
    ));

  it('order words as Node does, under more settings than the helper keeps', () => {
    const word = fc.oneof(textOf(SORTING, 3), textOf([...'aAáä1 -', '02', '10'], 4), joined(unitsUpTo(0x17f), 3));
    agrees(
      [fc.array(stretched(word), { minLength: 8, maxLength: 8 }), locales, fc.option(options, { freq: 3 })],
      (words, locales, options) =>
        words.map((a) => words.map((b) => a.localeCompare(b, locales ?? undefined, options ?? undefined)).join('')),
      1200,
    );
  });

  const turn = (i) => {
    const text = `Привет, Straße ${i}`;
    text.toUpperCase().toLocaleLowerCase().normalize('NFD');
    for (const settings of [[], ['de'], [undefined, { numeric: true }]]) text.localeCompare('é', ...settings);
  };

  it('call ICU without the host', () => {
    const { host, native } = callsPerTurn(turn);
    assert.deepEqual([host, native.mapText, native.collate], [{}, 3, 3]);
  });

  it('need no helper for Latin-1', () => {
    const { host, native } = callsPerTurn((i) => `Café ${i}`.toUpperCase().toLowerCase().normalize());
    assert.deepEqual([host, native.mapText], [{}, undefined]);
  });

  it('ask the host where ICU is not linked, the text is long or the language has its own case', () => {
    assert.deepEqual(callsPerTurn(turn, { LAZULI_NO_LINKING: '1' }).host, {
      convertCase: 2,
      normalizeText: 1,
      collateText: 3,
    });
    const { host } = callsPerTurn(() => [
      'ж'.repeat(3000).toUpperCase().localeCompare('ж'),
      'I'.toLocaleLowerCase('tr'),
    ]);
    assert.deepEqual(host, { convertCase: 1, collateText: 1, convertLocaleCase: 1 });
  });
});
