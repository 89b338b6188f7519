'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { decodeTextNatively } = require('../../src/engine/decode-text');
const ir = require('../../src/ir');
const { Reader } = require('../../src/ir/binary/reader');
const { decodeTextPortably } = require('../../src/ir/binary/text');
const { Writer } = require('../../src/ir/binary/writer');
const { Datum, encodeLargeLiteral } = require('../../src/ir/lower/literal-data');
const { loadInBareRealm } = require('../support/bare-realm');
const { texts } = require('../support/texts');

const libraryBytes = new Uint8Array(fs.readFileSync(path.join(__dirname, '../../dist/library.bin')));
const check = (...arguments_) => fc.assert(fc.property(...arguments_), { seed: 1, numRuns: 200 });

/** A copy that starts at this offset of its buffer. */
function shifted(bytes, offset, Bytes = Uint8Array) {
  const copy = Bytes.from(new Uint8Array(offset + bytes.length));
  copy.set(bytes, offset);
  return copy.subarray(offset);
}

for (const decodeText of [decodeTextPortably, decodeTextNatively]) {
  describe(`text read by ${decodeText.name}`, () => {
    const placements = fc.tuple(fc.nat(3), fc.constantFrom(Uint8Array, Buffer));

    it('comes back from a record, at any alignment', () => {
      check(fc.array(texts, { maxLength: 4 }), placements, (strings, placement) => {
        const writer = new Writer(() => false, false);
        for (const text of strings) writer.string(text);
        const reader = new Reader(shifted(writer.bytes, ...placement), 0, decodeText, assert.fail);
        for (const text of strings) assert.equal(reader.string(), text);
      });
    });

    it("comes back from an entry's header, with the records after it", () => {
      check(texts, fc.uint8Array(), placements, (message, record, placement) => {
        const entry = new ir.CacheEntry();
        entry.outcome = { message, position: 1 };
        entry.addRecord(7, record);
        const read = new ir.CacheEntry(shifted(entry.toBytes(), ...placement), decodeText);
        assert.deepEqual([read.outcome, [...read.recordOf(7)]], [entry.outcome, [...record]]);
      });
    });
  });
}

describe('the front end', () => {
  it('keeps every unit of the text in a large literal', () => {
    const nulls = Array(48).fill({ type: 'NullLiteral' });
    check(texts, (value) => {
      const data = encodeLargeLiteral({
        type: 'ArrayExpression',
        elements: [...nulls, { type: 'StringLiteral', value }],
      });
      const head = [
        Datum.Array,
        49,
        0,
        ...nulls.map(() => Datum.Null),
        Datum.String,
        value.length,
        value.length >>> 16,
      ];
      assert.equal(data, String.fromCharCode(...head) + value);
    });
  });

  it('decodes the same library with either decoder', () => {
    const [portable, native] = [decodeTextPortably, decodeTextNatively].map((decodeText) => {
      const library = ir.decodeLibrary(shifted(libraryBytes, 1), decodeText);
      const templates = Array.from({ length: library.functionCount }, (_, index) => library.template(index));
      return templates.map((template) => template.name + ir.printFunction(template.lower(), library));
    });
    assert.deepEqual(portable, native);
  });

  it('parses, lowers and caches where there is nothing of Node', () => {
    const text = `var names = ['é', '\\ud800€'], table = [${Array(60).fill(0.5)}]; print(names, /a+/, 1n);`;
    const listingsBy = ({ CacheEntry, compileScript, decodeLibrary, printFunction }) => {
      const library = decodeLibrary(libraryBytes);
      const list = (source, entry) =>
        printFunction(compileScript({ name: 'test.js', text: source }, library, entry).lower(), library);
      const entry = new CacheEntry();
      return [list(text, entry), list('no script', new CacheEntry(entry.toBytes()))];
    };
    const [expected] = listingsBy(ir);
    assert.deepEqual(listingsBy(loadInBareRealm('ir/index.ts')), [expected, expected]);
  });
});
