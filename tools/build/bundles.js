'use strict';
// Bundles TypeScript with esbuild.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { bundlePath, STAMP_LENGTH } = require('../../bin/bundle');
const { root } = require('./steps');

/** Leaves the compiler to its own bundle. The path holds from bin/, build/ and dist/ alike. */
const separateCompiler = {
  name: 'separate-compiler',
  setup(build) {
    build.onResolve({ filter: /^\.\.\/compiler$/ }, () => ({ path: '../dist/compiler.js', external: true }));
  },
};

/** import-meta-resolve needs these two only when it fails, and loading them costs a run 2.5 ms. */
const ON_FAILURE = {
  'node:assert': `export default { ok: (holds, message) => holds || require('assert').fail(message) };`,
  'node:v8': `export default { get startupSnapshot() { return require('v8').startupSnapshot; } };`,
};

const loadOnFailure = {
  name: 'load-on-failure',
  setup(build) {
    build.onResolve({ filter: /^node:(assert|v8)$/ }, ({ path: name, importer }) =>
      importer.includes('/import-meta-resolve/') ? { path: name, namespace: 'on-failure' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'on-failure' }, ({ path: name }) => ({ contents: ON_FAILURE[name] }));
  },
};

const UNUSED_DIALECTS = /^var (estree|flow|jsx|placeholders|v8intrinsic) = superClass => class [^]*?^};$/gm;

/** For the compiler's image, in which every function gets machine code whether or not it can run. */
const withoutUnusedDialects = {
  name: 'without-unused-dialects',
  setup(build) {
    build.onLoad({ filter: /@babel\/parser\/lib\/index\.js$/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file, 'utf8').replace(UNUSED_DIALECTS, 'var $1;'),
    }));
  },
};

function bundle(entry, output, { plugins = [], ...options } = {}) {
  return esbuild.build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: output,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['iced-x86', '../dist/reports.js'],
    preserveSymlinks: true,
    legalComments: 'none',
    logLevel: 'warning',
    plugins: [separateCompiler, loadOnFailure, ...plugins],
    ...options,
  });
}

/** Loads a part of the project that the build itself runs. */
async function loadTool(entry, sourceMaps) {
  const output = path.join(root, 'build', `${path.basename(entry, '.ts')}.js`);
  await bundle(entry, output, { sourcemap: sourceMaps });
  return require(output);
}

/** In the form that bin/bundle.js loads. */
async function bundleCommand(sourceMaps) {
  await bundle('src/cli/index.ts', bundlePath, {
    banner: { js: '(function (module, require, __filename, __dirname) {' },
    footer: { js: '})' },
    minify: !sourceMaps,
    sourcemap: sourceMaps,
  });
  // ASCII is quickest to read, and esbuild leaves comments and regular expressions unescaped.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const text = fs.readFileSync(bundlePath, 'utf8').replace(/[\u0080-\uffff]/g, escape);
  fs.writeFileSync(bundlePath, `${text}// ${createHash('sha256').update(text).digest('hex').slice(0, STAMP_LENGTH)}`);
}

module.exports = { bundle, bundleCommand, loadTool, withoutUnusedDialects };
