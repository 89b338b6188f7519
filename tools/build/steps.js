'use strict';
// Runs a step of the build only when its inputs have changed.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const root = path.resolve(__dirname, '../..');
const stampDirectory = path.join(root, 'build/stamps');

function filesOf(input) {
  const file = path.join(root, input);
  if (!fs.existsSync(file)) return [];
  if (fs.statSync(file).isFile()) return [file];
  return fs
    .readdirSync(file)
    .sort()
    .flatMap((name) => filesOf(path.join(input, name)));
}

/** By content, since a checkout or rebase touches files that it leaves the same. */
function fingerprint(inputs, settings) {
  const hash = createHash('sha1').update(JSON.stringify([settings]));
  for (const file of inputs.flatMap(filesOf)) hash.update(path.relative(root, file)).update(fs.readFileSync(file));
  return hash.digest('hex');
}

/** `inputs` and `outputs` are files or folders, relative to the root. */
async function step(name, { inputs, outputs, settings }, work) {
  const stampFile = path.join(stampDirectory, name);
  const stamp = fingerprint(['tools/build', 'tools/build.js', ...inputs], [process.version, root, settings]);
  const isDone = fs.existsSync(stampFile) && fs.readFileSync(stampFile, 'utf8') === stamp;
  if (isDone && outputs.every((output) => fs.existsSync(path.join(root, output)))) return;
  fs.rmSync(stampFile, { force: true });
  const start = Date.now();
  await work();
  fs.mkdirSync(stampDirectory, { recursive: true });
  fs.writeFileSync(stampFile, stamp);
  console.error(`built ${name} in ${Date.now() - start} ms`);
}

module.exports = { fingerprint, root, step };
