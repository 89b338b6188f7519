'use strict';
// Preloaded into a Node process, to report its peak resident memory in MB.
const { writeSync } = require('node:fs');

process.on('exit', () => writeSync(1, `\nRESULT memory ${process.resourceUsage().maxRSS / 1024}\n`));
