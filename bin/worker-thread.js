'use strict';
// What Node runs in the thread of a program's Worker: an engine.
require('./bundle.js').loadBundle({ command: 'node' }).exports.runWorkerThread();
