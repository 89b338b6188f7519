'use strict';
// Loads the command's bundle through the V8 code cache that the build made.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const directory = `${__dirname}/../dist`;
const bundlePath = `${directory}/cli.js`;
const cachePath = `${directory}/cli.cache`;

/** V8 checks only a source's length, so the bundle ends in its own hash and the cache begins with it. */
const STAMP_LENGTH = 32;

function readCache(stamp) {
  try {
    const cache = readFileSync(cachePath);
    return cache.latin1Slice(0, STAMP_LENGTH) === stamp ? cache.subarray(STAMP_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

function readBundle() {
  try {
    return readFileSync(bundlePath, 'latin1');
  } catch {
    console.error('lazuli: the engine has not been built. Run `npm run build`.');
    process.exit(2);
  }
}

/** The bundle is one function expression, which takes what a CommonJS module does. */
function loadBundle() {
  const text = readBundle();
  const stamp = text.slice(-STAMP_LENGTH);
  const script = new Script(text, { filename: bundlePath, cachedData: readCache(stamp) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, bundlePath, directory);
  return { exports: bundle.exports, createCache: () => Buffer.concat([Buffer.from(stamp), script.createCachedData()]) };
}

module.exports = { loadBundle, bundlePath, cachePath, STAMP_LENGTH };
