'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Engine } = require('lazuli');

const PROGRAMS = path.join(__dirname, '../programs/versioning');

/** Gives `work` a counting engine whose `print` does nothing. */
function withEngine(options, work) {
  const engine = new Engine({ stats: true, seed: 1, ...options });
  try {
    engine.evaluate('function print() {}');
    return work(engine);
  } finally {
    engine.dispose();
  }
}

function statsOf(code, options) {
  return withEngine(options, (engine) => {
    engine.evaluate(`${code}\n;undefined`);
    return engine.stats();
  });
}

/** What `read` gains from the shorter run of `program` to the longer, in which start-up cancels. */
function growth(program, [shorter, longer], options, read) {
  return read(statsOf(program(longer), options)) - read(statsOf(program(shorter), options));
}

function readProgram(name) {
  return fs.readFileSync(path.join(PROGRAMS, name), 'utf8');
}

module.exports = { growth, readProgram, statsOf, withEngine };
