'use strict';
// `npm run build`: the addon, the lowered library, the heap images and the bundles. Only what has changed is rebuilt.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { cachePathOf, makeCache } = require('../bin/bundle');
const { bundle, bundleCommand, loadTool, withoutUnusedDialects } = require('./build/bundles');
const { buildNodeFiles, everydayNodeFiles, lowerNodeFiles, NODE_SOURCES } = require('./build/node-files');
const { buildReports } = require('./build/reports');
const { fingerprint, root, step } = require('./build/steps');
const { nodeGypArguments } = require('./node-gyp');

const { values: flags } = parseArgs({
  options: {
    /** Stop before anything that runs guest code. */
    'no-image': { type: 'boolean', default: false },
    'source-maps': { type: 'boolean', default: false },
    /** Warn of faults in the library, and go on. */
    lenient: { type: 'boolean', default: false },
    /** Under which the library's top levels run. */
    preset: { type: 'string' },
    verify: { type: 'boolean', default: false },
    /** Tell what each stage of the compiler's image took. */
    verbose: { type: 'boolean', default: false },
  },
});
const sourceMaps = flags['source-maps'];
const dist = path.join(root, 'dist');

const LAYOUT = [
  'src/runtime/frame-format.ts',
  'src/runtime/layout.ts',
  'src/runtime/natives.ts',
  'src/runtime/op-constants.ts',
  'src/runtime/pattern-format.ts',
  'src/runtime/sealed-format.ts',
  'src/runtime/tags.ts',
];
const ENGINE = ['src/asm', 'src/ir', 'src/runtime', 'src/bbv', 'src/compiler', 'src/engine', 'package-lock.json'];
/** All that the compiler's image must agree with. */
const COMPILER = [
  'src/asm',
  'src/ir',
  'src/runtime',
  'src/bbv',
  'src/compiler',
  'src/library',
  'native',
  'package-lock.json',
];
const PUBLIC_SOURCES = ['index', 'engine', 'api', 'errors'].map((name) => `src/engine/${name}.ts`);
const EXERCISE = ['setup', 'operators', 'built-ins', 'modules', 'patterns'];
const CACHED_COMMANDS = ['cli', 'node'];
const ADDON = 'build/Release/lazuli.node';

function runNode(what, args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${what} failed:\n${stdout}${stderr}`);
  if (/warning/.test(stderr)) console.error(stderr);
}

function complain(message) {
  if (!flags.lenient) throw new Error(message);
  console.error(`warning: ${message}`);
}

async function buildLayout() {
  (await loadTool('tools/generate-layout.ts')).generateLayout(root);
}

function buildAddon() {
  runNode('node-gyp', nodeGypArguments());
}

async function buildLibrary() {
  (await loadTool('tools/build/library.ts', sourceMaps)).buildLibrary(root, flags.lenient, complain);
}

async function buildImages() {
  const images = await loadTool('tools/build/images.ts', sourceMaps);
  const readExercise = (name) => fs.readFileSync(path.join(root, `tools/build/exercise/${name}.js`), 'utf8');
  await images.buildAllImages(dist, {
    engine: { preset: flags.preset, verify: flags.verify },
    exercise: EXERCISE.map(readExercise).join('\n'),
    toolsExercise: readExercise('tools'),
    nodeFiles: everydayNodeFiles(),
    complain,
  });
}

async function buildCompilerImage() {
  await bundle('src/compiler/guest/index.ts', 'dist/compiler-guest.js', {
    format: 'iife',
    plugins: [withoutUnusedDialects],
  });
  const { buildCompilerImage } = await loadTool('tools/build/compiler-image.ts', sourceMaps);
  buildCompilerImage(root, (line) => flags.verbose && console.error(line));
}

async function buildBundles() {
  await Promise.all([
    bundleCommand(sourceMaps),
    bundle('src/compiler/index.ts', 'dist/compiler.js', { sourcemap: sourceMaps }),
    bundle('src/shell/node/late/index.ts', 'dist/node-late.js', { sourcemap: sourceMaps }),
    bundle('src/engine/index.ts', 'dist/index.js', { sourcemap: sourceMaps, packages: 'external' }),
  ]);
}

function buildTypes() {
  const typescript = require('typescript');
  fs.mkdirSync(path.join(dist, 'types'), { recursive: true });
  for (const fileName of PUBLIC_SOURCES) {
    const { outputText } = typescript.transpileDeclaration(fs.readFileSync(path.join(root, fileName), 'utf8'), {
      fileName,
    });
    fs.writeFileSync(path.join(dist, 'types', `${path.basename(fileName, '.ts')}.d.ts`), outputText);
  }
}

function buildCodeCache() {
  for (const { status, stderr } of CACHED_COMMANDS.map((command) => makeCache(command))) {
    if (status !== 0) complain(`the code cache failed:\n${stderr}`);
  }
}

async function build() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error(`Lazuli runs on Linux x86-64, not on ${process.platform} ${process.arch}`);
  }
  process.setSourceMapsEnabled(sourceMaps);
  fs.mkdirSync(dist, { recursive: true });
  const generated = ['native/layout.generated.h', 'src/library/layout.generated.ts'];
  await step(
    'layout',
    { inputs: [...LAYOUT, 'src/ir/ir.ts', 'tools/generate-layout.ts'], outputs: generated },
    buildLayout,
  );
  await step('addon', { inputs: ['native', 'binding.gyp'], outputs: [ADDON] }, buildAddon);
  const library = {
    inputs: [...LAYOUT, 'src/ir', 'src/library', 'tools/build/library.ts'],
    outputs: ['dist/library.bin', 'dist/library-sources.gz'],
    settings: flags.lenient,
  };
  await step('library', library, buildLibrary);
  const bundled = [...ENGINE, 'src/shell', 'src/cli', 'package.json'];
  await step(
    'bundles',
    { inputs: bundled, outputs: ['dist/cli.js', 'dist/compiler.js', 'dist/index.js'], settings: sourceMaps },
    buildBundles,
  );
  await step('reports', { inputs: [...bundled, 'src/report'], outputs: ['dist/reports.js'] }, buildReports);
  await step('types', { inputs: PUBLIC_SOURCES, outputs: ['dist/types/index.d.ts'] }, buildTypes);
  await step(
    'node',
    { inputs: [...NODE_SOURCES, 'package-lock.json'], outputs: ['dist/node/process.js'] },
    buildNodeFiles,
  );
  const lowered = {
    inputs: [...NODE_SOURCES, 'package-lock.json', 'src/ir', 'dist/library.bin'],
    outputs: ['dist/node/process.ir'],
  };
  await step('node-ir', lowered, lowerNodeFiles);
  fs.writeFileSync(path.join(dist, 'build-hash'), fingerprint(['src', 'native', 'tools/build', 'package-lock.json']));
  fs.writeFileSync(path.join(dist, 'compiler-stamp'), fingerprint(COMPILER));
  if (flags['no-image']) return;
  const images = {
    inputs: [...ENGINE, ...NODE_SOURCES, ADDON, 'dist/library.bin'],
    outputs: ['dist/shell.image', 'dist/shell-counted.image'],
    settings: { ...flags, verbose: undefined },
  };
  await step('images', images, buildImages);
  const sealed = { inputs: [...COMPILER, 'dist/plain.image'], outputs: ['dist/compiler.image'] };
  await step('compiler-image', sealed, buildCompilerImage);
  const caches = CACHED_COMMANDS.map((command) => path.relative(root, cachePathOf(command)));
  await step('code-cache', { inputs: ['dist/cli.js', 'bin'], outputs: caches }, buildCodeCache);
}

build().catch((error) => {
  // esbuild has already shown its own errors.
  console.error(error.errors === undefined ? error : 'The build failed.');
  process.exitCode = 1;
});
