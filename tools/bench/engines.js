'use strict';
// An engine is a name, and the command line that runs some files on it.
const { spawnSync } = require('node:child_process');

const TIMEOUT_MS = 300000;

/** The variable adds 40 ms to each start of Node. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function onNode(name, script, flags) {
  return {
    name,
    command: (files, nodeFlags = []) => [process.execPath, ...nodeFlags, require.resolve(script), ...flags, ...files],
  };
}

const lazuli = (flags) => onNode('Lazuli', '../../bin/lazuli', flags);
const node = onNode('Node', '../node-shell', []);

/** Takes one file as Node does, where `node` takes several as a shell does. */
const plainNode = { name: 'Node', command: (files, nodeFlags = []) => [process.execPath, ...nodeFlags, ...files] };

function installedPeers() {
  const peers = [
    { name: 'jsc', command: (files) => ['jsc', ...files] },
    { name: 'js102', command: (files) => ['js102', ...files.flatMap((file) => ['-f', file])] },
  ];
  return peers.filter(({ name }) => spawnSync(name, ['-e', '0']).status === 0);
}

/** Gives the time taken, the output and the figures on the `RESULT name figure` lines, or undefined after reporting a failure. */
function execute([program, ...args]) {
  const start = performance.now();
  const options = { env, encoding: 'utf8', timeout: TIMEOUT_MS, maxBuffer: 2 ** 28 };
  const { status, signal, stdout, stderr } = spawnSync(program, args, options);
  const milliseconds = performance.now() - start;
  if (status === 0) {
    const results = [...stdout.matchAll(/^RESULT (\S+) (\S+)$/gm)].map(([, name, figure]) => [name, Number(figure)]);
    return { milliseconds, stdout, results: Object.fromEntries(results) };
  }
  console.error(
    `\n${[program, ...args].join(' ')} ended with ${signal ?? status}:\n${(stderr || stdout).slice(0, 1000)}`,
  );
  process.exitCode = 1;
  return undefined;
}

module.exports = { execute, installedPeers, lazuli, node, plainNode };
