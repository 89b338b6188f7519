'use strict';
// Turns the guest's side of Node's interface into scripts, each of which evaluates to a function.
const fs = require('node:fs');
const path = require('node:path');
const { loadTool } = require('./bundles');
const { root } = require('./steps');

const GUEST = 'src/shell/node/guest';
const PROTOCOL = 'src/shell/node/protocol';
const NODE_SOURCES = [GUEST, PROTOCOL];
/** The large files that few programs load. */
const RARE = /^(packages\/(?!readable-stream|path|diagnostics-channel|querystring)|test|readline\/editor|domain)/;
const directory = path.join(root, 'dist/node');

/** A file's name in dist/node, and for the loader: its path within guest/, where the protocol counts as a folder. */
function nameOf(file) {
  return path.relative(GUEST, file).replace(/^\.\.\/|\.ts$/g, '');
}

function writeScript(name, body) {
  const file = path.join(directory, `${name}.js`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `(function (exports, require, engine) {\n${body}})\n`);
}

/** With tsc, as esbuild gives each CommonJS file helpers that the guest would have to compile. */
async function buildNodeFiles() {
  const { transpileModule } = require('typescript');
  const compilerOptions = { module: 'commonjs', target: 'es2022', removeComments: true };
  fs.rmSync(directory, { recursive: true, force: true });
  const files = NODE_SOURCES.flatMap((folder) =>
    fs.readdirSync(path.join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  );
  for (const file of files.filter((each) => /\/(?!index)[\w-]+\.ts$/.test(each))) {
    const { outputText } = transpileModule(fs.readFileSync(path.join(root, file), 'utf8'), { compilerOptions });
    const body = outputText
      .replace('Object.defineProperty(exports, "__esModule", { value: true });', '')
      .replace(/\brequire\(["'](\.[\w./-]+)["']\)/g, (_, relative) => {
        return `require('./${nameOf(path.join(path.dirname(file), relative))}')`;
      });
    writeScript(nameOf(file), body);
  }
  const { bundlePackages } = await loadTool('tools/build/node-packages.ts');
  const { bodies, notices } = await bundlePackages(require('esbuild'), root);
  for (const [name, body] of bodies) writeScript(`packages/${name}`, body);
  fs.writeFileSync(path.join(directory, 'packages/LICENSES.txt'), notices);
}

/** Puts a complete cache entry beside each script. */
async function lowerNodeFiles() {
  const { precompileScript } = await loadTool('src/ir/cache/precompile.ts');
  const { decodeLibrary } = await loadTool('src/ir/library/decode.ts');
  const library = decodeLibrary(fs.readFileSync(path.join(root, 'dist/library.bin')));
  for (const name of fs.readdirSync(directory, { recursive: true }).filter((each) => each.endsWith('.js'))) {
    const file = path.join(directory, name);
    const entry = precompileScript({ name, text: fs.readFileSync(file, 'utf8') }, library);
    fs.writeFileSync(file.replace(/js$/, 'ir'), entry);
  }
}

/** Those whose code the build compiles. Each adds to the heap that every run of lazuli-node copies. */
function everydayNodeFiles() {
  const scripts = fs.readdirSync(directory, { recursive: true }).filter((each) => each.endsWith('.js'));
  return scripts
    .map((each) => each.slice(0, -'.js'.length))
    .filter((name) => !RARE.test(name))
    .sort();
}

module.exports = { buildNodeFiles, everydayNodeFiles, lowerNodeFiles, NODE_SOURCES };
