'use strict';
// Runs small programs, and saves the bytecode that V8 has made of the bundle by then in the file that is named.
const fs = require('node:fs');
const v8 = require('node:v8');
const { loadBundle } = require('./bundle');

const [name, cachePath] = process.argv.slice(2);
fs.rmSync(cachePath, { force: true });
const { exports: command, createCache } = loadBundle({ command: name });
// V8 records which functions reached its baseline compiler, and would compile those at their first call in every run.
v8.setFlagsFromString('--no-sparkplug');
process.on('exit', (code) => {
  if (code !== 0) return;
  // A cache is only accepted under the flags that it was saved with.
  v8.setFlagsFromString('--sparkplug');
  // Other runs may be reading or making it too.
  fs.writeFileSync(`${cachePath}.${process.pid}`, createCache());
  fs.renameSync(`${cachePath}.${process.pid}`, cachePath);
});
if (name === 'node') command.mainAsNode([`${__dirname}/warm-up-node.mjs`]);
else command.main([`${__dirname}/warm-up.js`, '-e', '0']);
