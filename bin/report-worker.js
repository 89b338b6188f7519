'use strict';
// One run of a report, in a process of its own.
require('../dist/report-worker.js').serve(require('./bundle.js').loadBundle().exports);
