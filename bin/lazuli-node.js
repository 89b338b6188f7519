#!/usr/bin/env -S -u NODE_OPTIONS LAZULI_NODE_OPTIONS=${NODE_OPTIONS} node --
'use strict';
// NODE_OPTIONS is the program's. The first line hides it from the host, which would run what it preloads on V8.
require('./bundle.js').loadBundle({ mayMakeCache: true, command: 'node' }).exports.mainAsNode(process.argv.slice(2));
