#!/usr/bin/env node
'use strict';
require('./bundle.js').loadBundle({ mayMakeCache: true }).exports.main(process.argv.slice(2));
