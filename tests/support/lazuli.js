'use strict';
// Runs the built command: in this process for speed, or in its own where the process matters.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { PRESETS, runCommandLine, TextOutput } = require('../../bin/bundle').loadBundle().exports;

const COMMAND = require.resolve('../../bin/lazuli');
const NODE_COMMAND = require.resolve('../../bin/lazuli-node');

function run(...args) {
  const outputs = { stdout: new TextOutput(), stderr: new TextOutput() };
  const status = runCommandLine(args, outputs);
  return { status, stdout: outputs.stdout.text, stderr: outputs.stderr.text };
}

/** For a program that may wait on Node's loop. */
async function runToEnd(...args) {
  const outputs = { stdout: new TextOutput(), stderr: new TextOutput() };
  const status = await runCommandLine(args, outputs);
  return { status, stdout: outputs.stdout.text, stderr: outputs.stderr.text };
}

function spawn(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], { encoding: 'utf8', ...options });
  return { status, stdout, stderr };
}

/** Call it in a `describe`. Gives a function that returns the path of a file, and writes it if given its content. */
function useScratchFolder() {
  let folder;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lazuli-'))));
  after(() => fs.rmSync(folder, { recursive: true }));
  return (name, content) => {
    const file = path.join(folder, name);
    if (content !== undefined) fs.writeFileSync(file, content);
    return file;
  };
}

module.exports = { COMMAND, NODE_COMMAND, PRESETS, run, runToEnd, spawn, useScratchFolder };
