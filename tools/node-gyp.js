'use strict';
const fs = require('node:fs');
const path = require('node:path');

/** The arguments with which Node builds the addon whose binding.gyp is in the working directory. */
function nodeGypArguments() {
  const prefix = path.resolve(process.execPath, '../..');
  const nodeGyp =
    process.env.npm_config_node_gyp ?? `${prefix}/lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js`;
  // With Node's own headers, node-gyp has nothing to download.
  const headers = fs.existsSync(`${prefix}/include/node/node_api.h`) ? [`--nodedir=${prefix}`] : [];
  return [nodeGyp, 'configure', 'build', '--jobs=max', '--loglevel=error', ...headers];
}

module.exports = { nodeGypArguments };
