#!/usr/bin/env node
'use strict';
require('./bundle.js').loadBundle().exports.main(process.argv.slice(2));
