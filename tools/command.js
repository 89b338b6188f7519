'use strict';
// What the project's tools share: their arguments, and one clear line for a mistake in them.
const { parseArgs } = require('node:util');

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function parseArguments(usage, options) {
  try {
    const parsed = parseArgs({ options: { ...options, help: { type: 'boolean' } }, allowPositionals: true });
    if (!parsed.values.help) return parsed;
  } catch (error) {
    refuse(`${error.message}\n\n${usage}`);
  }
  console.log(usage);
  return process.exit(0);
}

function positiveInteger(flag, text) {
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${flag} must be a positive integer, not '${text}'`);
}

/** The flags of `lazuli` that a tool passes on. */
const ENGINE_FLAGS = Object.fromEntries(
  ['preset', 'maxvers', 'enable', 'disable'].map((name) => [name, { type: 'string' }]),
);

/** Those flags as arguments, once `lazuli` has accepted them. */
function engineArguments(flags) {
  const args = Object.keys(ENGINE_FLAGS).flatMap((name) =>
    flags[name] === undefined ? [] : [`--${name}`, flags[name]],
  );
  const { runCommandLine, TextOutput } = require('../bin/bundle').loadBundle().exports;
  const output = new TextOutput();
  if (runCommandLine([...args, '--bare', '-e', ''], { stdout: output, stderr: output }) !== 0)
    refuse(output.text.trim());
  return args;
}

module.exports = { ENGINE_FLAGS, engineArguments, parseArguments, positiveInteger, refuse };
