'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { CacheDirectory } = require('../../src/engine/cache');
const { CacheEntry, compileScript, printFunction } = require('../../src/ir');
const { precompileScript } = require('../../src/ir/cache/precompile');
const { library, lowerAll } = require('./support');

const text = `
  class Point { #x = -0; static async *each(...rest) { for (const p of rest) yield* p; } get x() { return this.#x; } }
  function f(a) { try { return () => [a++, arguments, /x/g, 1n, 1e300, -2147483648, 'é', '\\ud800€', f\`\`]; } finally { a(); } }
  var long = '${'long'.repeat(100000)}';`;

function describeAll(top) {
  return lowerAll(top).map((template) => {
    const { name, flags, length, expectedProperties, start, end } = template;
    const ir = template.lower();
    const details = ir.blocks.map(({ instructions, live }) => [instructions, live]);
    return [name, flags, length, expectedProperties, start, end, printFunction(ir, library), ir.slots, details];
  });
}

describe('a cache entry', () => {
  const source = { name: 'test.js', text };

  it('gives back the IR that was lowered, without a look at the text', () => {
    const entry = new CacheEntry(precompileScript(source, library));
    const kept = compileScript({ ...source, text: 'no script' }, library, entry);
    assert.deepEqual(describeAll(kept), describeAll(compileScript(source, library)));
    assert.equal(entry.isChanged, false);
  });

  it('serves only the build that wrote it', () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lazuli-'));
    const isKnownTo = (build) => {
      const cache = new CacheDirectory(folder, build);
      return cache.read(cache.nameOf('goal', text)) !== undefined;
    };
    try {
      const cache = new CacheDirectory(folder, 'one');
      cache.save(new Map([[cache.nameOf('goal', text), new CacheEntry().toBytes()]]));
      assert.deepEqual(['one', 'two'].map(isKnownTo), [true, false]);
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  });
});
