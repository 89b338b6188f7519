'use strict';
// A benchmark is a name, the files for one run (`once`), and the files that define `benchmarkFun` (`looping`).
const fs = require('node:fs');
const path = require('node:path');
const { refuse } = require('../command');
const { readList } = require('../lists');

const guestFile = (name) => path.join(__dirname, 'guest', name);

const OCTANE_FILES = {
  richards: ['richards.js'],
  deltablue: ['deltablue.js'],
  crypto: ['crypto.js'],
  raytrace: ['raytrace.js'],
  'earley-boyer': ['earley-boyer.js'],
  regexp: ['regexp.js'],
  splay: ['splay.js'],
  'navier-stokes': ['navier-stokes.js'],
  pdfjs: ['pdfjs.js'],
  gameboy: ['gbemu-part1.js', 'gbemu-part2.js'],
  'code-load': ['code-load.js'],
  box2d: ['box2d.js'],
  zlib: ['zlib.js', 'zlib-data.js'],
  typescript: ['typescript.js', 'typescript-input.js', 'typescript-compiler.js'],
};

/** From each row's first field to its others. */
function readTable(file) {
  const rows = [...readList(file)].map((line) => line.match(/[^\s",]+/g) ?? []);
  return new Map(rows.filter((row) => row.length > 0).map(([name, ...fields]) => [name, fields]));
}

function checkedPath(checkout, file, repository) {
  const full = path.resolve(process.env.INIT_CWD ?? '.', checkout, file);
  return fs.existsSync(full) ? full : refuse(`${checkout} is not a checkout of ${repository}: it has no ${file}`);
}

function ownSuite() {
  const folder = path.join(__dirname, '../../bench');
  return fs
    .readdirSync(folder)
    .filter((file) => file.endsWith('.js'))
    .map((file) => ({ name: path.basename(file, '.js'), once: [path.join(folder, file)] }))
    .map((benchmark) => ({ ...benchmark, looping: benchmark.once }));
}

function programSuite(directory) {
  const folder = path.resolve(process.env.INIT_CWD ?? '.', directory);
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) refuse(`${directory} is not a folder`);
  const files = fs.readdirSync(folder).filter((file) => /\.[cm]?js$/.test(file));
  if (files.length === 0) refuse(`${directory} has no .js, .cjs or .mjs file`);
  return files.map((file) => ({ name: path.parse(file).name, once: [path.join(folder, file)] }));
}

function higgsSuite(checkout) {
  const locate = (file) => checkedPath(checkout, `source/${file}`, 'higgsjs/Higgs');
  const looping = readTable(locate('benchmarks/nocomptime/benchmark-list.csv'));
  const higgsCounts = readTable(path.join(__dirname, 'higgs-type-tests.csv'));
  return [...readTable(locate('benchmark-list.csv'))].map(([name, files]) => ({
    name,
    once: files.map(locate),
    looping: [guestFile('no-load.js'), ...looping.get(name).map(locate)],
    higgsBaseline: Number(higgsCounts.get(name)[0]),
  }));
}

function octaneSuite(checkout) {
  const locate = (file) => checkedPath(checkout, file, 'chromium/octane');
  return Object.entries(OCTANE_FILES).map(([name, files]) => ({
    name,
    once: [guestFile('no-node.js'), ...['base.js', ...files].map(locate), guestFile('octane.js')],
  }));
}

module.exports = { higgsSuite, octaneSuite, ownSuite, programSuite };
