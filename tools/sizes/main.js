'use strict';
require('../typescript-hook');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { execute, lazuli } = require('../bench/engines');
const { ENGINE_FLAGS, engineArguments, parseArguments } = require('../command');
const { markdownTable } = require('../tables');
const cases = require('./cases');

const MAX_GROWTH = 15;
const USAGE = `Usage: npm run sizes -- [options] [NAME...]

Runs very large programs at full size and at a tenth, and fails if one takes over ${MAX_GROWTH} times as long at full size.

  --preset NAME, --maxvers N, --enable A,B, --disable A,B   As for lazuli`;

const { values, positionals: names } = parseArguments(USAGE, ENGINE_FLAGS);
const engine = lazuli(engineArguments(values));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lazuli-sizes-'));

/** The second of two runs. On a virtual machine, the first pays several times as much for memory that is new to it. */
function measure({ source, output }, count) {
  const file = path.join(folder, 'program.js');
  const check = `print = (result) => { if (result !== ${output(count)}) throw new Error('wrong result: ' + result); };\n`;
  fs.writeFileSync(file, check + source(count));
  const command = engine.command([file], ['--require', require.resolve('../bench/peak-memory')]);
  return execute(command) && execute(command);
}

function rowOf([name, sizeCase]) {
  const title = `${sizeCase.count.toLocaleString('en')} ${name}`;
  const tenth = measure(sizeCase, sizeCase.count / 10);
  const full = tenth && measure(sizeCase, sizeCase.count);
  if (full === undefined) return [title, 'failed'];
  const growth = full.milliseconds / tenth.milliseconds;
  if (growth > MAX_GROWTH) process.exitCode = 1;
  return [
    title,
    tenth.milliseconds.toFixed(),
    full.milliseconds.toFixed(),
    growth.toFixed(1),
    full.results.memory.toFixed(),
  ];
}

const chosen = Object.entries(cases).filter(
  ([name]) => names.length === 0 || names.some((part) => name.includes(part)),
);
console.log(markdownTable(['Program', 'A tenth, ms', 'Full size, ms', 'Growth', 'Peak MB'], chosen.map(rowOf)));
fs.rmSync(folder, { recursive: true });
