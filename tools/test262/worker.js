'use strict';
// Runs the tests that the parent names, each in a fresh guest in this process.
// https://github.com/tc39/test262/blob/main/INTERPRETING.md
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { GuestError, rehearsed, Shell, TextOutput } = require('../../bin/bundle').loadBundle().exports;
const { readList } = require('../lists');
const { metadataOf } = require('./metadata');

const { suite, engine, quick } = JSON.parse(process.argv[2]);
const outsideCore = readList(path.join(__dirname, 'outside-core.txt'));
const REASON_LENGTH = 240;

const harnessTexts = new Map();

function runHarness(guest, name) {
  if (!harnessTexts.has(name)) harnessTexts.set(name, readFileSync(path.join(suite, 'harness', name), 'utf8'));
  guest.runScript({ name, text: harnessTexts.get(name) });
}

function harnessOf({ flags, includes, failsToParse }) {
  if (flags.includes('raw') || failsToParse) return [];
  return ['assert.js', 'sta.js', ...(flags.includes('async') ? ['doneprintHandle.js'] : []), ...includes];
}

function modesOf({ flags }) {
  if (flags.includes('module')) return ['module'];
  if (flags.includes('onlyStrict')) return ['strict'];
  return quick || flags.includes('noStrict') || flags.includes('raw') ? ['sloppy'] : ['sloppy', 'strict'];
}

function describeError(error, file) {
  if (!(error instanceof GuestError)) return `${error.name}: ${error.message}`;
  const line = error.place?.file === file ? error.place.line : error.guestStack.split(`${file}:`)[1]?.split(':')[0];
  return `${error}${line === undefined ? '' : ` (line ${line})`}`;
}

/** Why the run fails, or undefined. */
function runMode(file, text, metadata, mode) {
  const output = new TextOutput();
  const run = (shell) =>
    shell.run(() => {
      for (const name of harnessOf(metadata)) runHarness(shell.guest, name);
      shell.runSource({ name: file, text: mode === 'strict' ? `"use strict";${text}` : text }, mode === 'module');
      shell.finish();
    });
  const shell = new Shell(rehearsed({ engine, profile: 'test262', stdout: output, stderr: output }, run));
  const { expectedError } = metadata;
  try {
    run(shell);
  } catch (error) {
    return error instanceof GuestError && error.name === expectedError ? undefined : describeError(error, file);
  } finally {
    shell.dispose();
  }
  if (expectedError !== undefined) return `expected a ${expectedError}`;
  if (!metadata.flags.includes('async')) return undefined;
  const failure = /Test262:AsyncTestFailure:(.*)/.exec(output.text)?.[1];
  return failure ?? (output.text.includes('Test262:AsyncTestComplete') ? undefined : '$DONE was never called');
}

function runTest(name) {
  const file = path.join(suite, 'test', name);
  const text = readFileSync(file, 'utf8');
  const metadata = metadataOf(text);
  if (metadata.features.some((feature) => outsideCore.has(feature))) return { isOutsideCore: true };
  for (const mode of modesOf(metadata)) {
    const reason = runMode(file, text, metadata, mode)?.replace(/\s+/g, ' ').slice(0, REASON_LENGTH);
    if (reason !== undefined)
      return { isEs5: metadata.isEs5, reason: mode === 'strict' ? `[strict] ${reason}` : reason };
  }
  return { isEs5: metadata.isEs5 };
}

process.on('message', (name) => process.send(runTest(name)));
