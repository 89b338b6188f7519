'use strict';
// Loads the command's bundle through a V8 code cache. A cache serves one version of Node, so each makes its own.
// Reading one costs as much as it holds, so `lazuli-node`, which runs more of the host, has another than `lazuli`.
const { accessSync, constants, mkdirSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const directory = `${__dirname}/../dist`;
const bundlePath = `${directory}/cli.js`;
const cachePathOf = (command) => `${directory}/${command}-${process.version}.cache`;

/** V8 checks only a source's length, so the bundle ends in its own hash and the cache begins with it. */
const STAMP_LENGTH = 32;
const WARM_UP_TIMEOUT_MS = 20000;

function readCache(path, stamp) {
  try {
    const cache = readFileSync(path);
    return cache.latin1Slice(0, STAMP_LENGTH) === stamp ? cache.subarray(STAMP_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

function isWritable(folder) {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** In a process of its own, as a cache serves only a V8 with the flags of the one that made it. */
function makeCache(command, path = cachePathOf(command)) {
  const env = { ...process.env, NODE_OPTIONS: undefined, LAZULI_NODE_OPTIONS: undefined, LAZULI_OPTIONS: undefined };
  // The warm-up must not take the channel to the parent of this process.
  delete env.NODE_CHANNEL_FD;
  const options = { env, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'], timeout: WARM_UP_TIMEOUT_MS };
  return require('node:child_process').spawnSync(
    process.execPath,
    [`${__dirname}/make-code-cache.js`, command, path],
    options,
  );
}

/** An installation that its user cannot write to keeps the cache in that user's own folder. */
function placeForNewCache(command, stamp) {
  if (isWritable(directory)) return cachePathOf(command);
  const { XDG_CACHE_HOME, HOME } = process.env;
  const folder = `${XDG_CACHE_HOME || `${HOME}/.cache`}/lazuli`;
  return folder.startsWith('/') && isWritable(folder)
    ? `${folder}/${command}-${stamp}-${process.version}.cache`
    : undefined;
}

function readOrMakeCache(command, stamp) {
  const path = placeForNewCache(command, stamp);
  if (path === undefined) return undefined;
  return readCache(path, stamp) ?? (makeCache(command, path), readCache(path, stamp));
}

function readBundle() {
  try {
    return readFileSync(bundlePath, 'utf8');
  } catch {
    console.error('lazuli: the engine has not been built. Run `npm run build`.');
    process.exit(2);
  }
}

/** The bundle is one function expression, which takes what a CommonJS module does. */
function loadBundle({ mayMakeCache = false, command = 'cli' } = {}) {
  const text = readBundle();
  const stamp = text.slice(-STAMP_LENGTH);
  const cachedData =
    readCache(cachePathOf(command), stamp) ?? (mayMakeCache ? readOrMakeCache(command, stamp) : undefined);
  const script = new Script(text, { filename: bundlePath, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, bundlePath, directory);
  return {
    exports: bundle.exports,
    usedCache: script.cachedDataRejected === false,
    createCache: () => Buffer.concat([Buffer.from(stamp), script.createCachedData()]),
  };
}

module.exports = { loadBundle, makeCache, bundlePath, cachePathOf, STAMP_LENGTH };
