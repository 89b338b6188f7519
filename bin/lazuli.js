#!/usr/bin/env node
'use strict';
require('./bundle').loadBundle().exports.main(process.argv.slice(2));
