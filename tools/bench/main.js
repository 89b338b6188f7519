'use strict';
require('../typescript-hook');
const os = require('node:os');
const { ENGINE_FLAGS, engineArguments, parseArguments, refuse } = require('../command');
const { testsRemoved } = require('./counts');
const { lazuli, node } = require('./engines');
const { findPeers } = require('./peers');
const { higgsSuite, octaneSuite, ownSuite, programSuite } = require('./suites');
const { switchWorth } = require('./switches');
const { octaneScores, startUp, steadySpeed, wholeProcess } = require('./times');
const { TOOL_SUITES } = require('./tool-suites');
const { isInstalled, realTools } = require('./tools');
const { warmUp } = require('./warm-up');

const METHODS = { steady: steadySpeed, process: wholeProcess, tests: testsRemoved };

const USAGE = `Usage: npm run bench -- [options] [NAME...]

Measures Lazuli beside Node, and beside Node 26, Bun, jsc and js102 if they are installed, and prints Markdown tables.
Those are found on the PATH, or by LAZULI_NODE26, LAZULI_BUN, LAZULI_JSC and LAZULI_JS102.
Without a checkout it runs the programs in bench/. A NAME keeps the benchmarks whose name contains it.

  --higgs DIR    The thesis's 26, from a checkout of https://github.com/higgsjs/Higgs
  --octane DIR   Octane 2, from a checkout of https://github.com/chromium/octane
  --programs DIR Whole runs of each program in DIR, such as bench/packages, without and with --cache, and its tests
  --tools        The real tools of bench/tools, under lazuli-node and Node. It fails if their output differs
  --ecosystem    The same for the packages of bench/ecosystem
  --own          The programs in bench/ as well
  --method A,B   Of steady (speed when warm), process (one whole run) and tests (tests removed, and code). Default: all
  --switches     In place of those, the steady speed and counts of full with each optimisation switched off alone
  --only A,B     With --switches, only these
  --start-up     The time and peak memory of a run that does nothing, and of one that makes only garbage
  --quick        One round, and no peer but Node
  --preset NAME, --maxvers N, --enable A,B, --disable A,B   As for lazuli`;

const { values: options, positionals: names } = parseArguments(USAGE, {
  ...ENGINE_FLAGS,
  higgs: { type: 'string' },
  octane: { type: 'string' },
  programs: { type: 'string' },
  tools: { type: 'boolean' },
  ecosystem: { type: 'boolean' },
  own: { type: 'boolean' },
  method: { type: 'string', default: Object.keys(METHODS).join() },
  switches: { type: 'boolean' },
  only: { type: 'string' },
  'start-up': { type: 'boolean' },
  quick: { type: 'boolean' },
});

const methodNamed = (name) =>
  Object.hasOwn(METHODS, name) ? METHODS[name] : refuse(`--method has no '${name}'\n\n${USAGE}`);
function switchMethod() {
  try {
    return switchWorth(options.only, options.quick);
  } catch (error) {
    if (error.option !== 'ablate') throw error;
    return refuse(`--only ${error.complaint}`);
  }
}
if (options.only !== undefined && !options.switches) refuse('--only needs --switches');
const methods = options.switches ? [switchMethod()] : options.method.split(',').map(methodNamed);
const programMethods = [...new Set(methods.map((method) => (method === testsRemoved ? method : warmUp)))];
const isWanted = ({ name }) => names.length === 0 || names.some((part) => name.includes(part));
const toolSuites = Object.entries(TOOL_SUITES).flatMap(([flag, suite]) => (options[flag] ? [suite] : []));
const suites = [
  options.higgs && { title: "The thesis's 26", all: higgsSuite(options.higgs), methods },
  (options.own ||
    !(options.higgs || options.octane || options.programs || toolSuites.length > 0 || options['start-up'])) && {
    title: 'Modern programs',
    all: ownSuite(),
    methods,
  },
  options.octane && { title: 'Octane', all: octaneSuite(options.octane), methods: [octaneScores] },
  options.programs && { title: 'Whole programs', all: programSuite(options.programs), methods: programMethods },
].filter(Boolean);
if (suites.length > 0 && !suites.some(({ all }) => all.some(isWanted))) {
  refuse(`No benchmark matches. Choose from: ${suites.flatMap(({ all }) => all.map(({ name }) => name)).join(', ')}`);
}

const wantedJobsOf = ({ jobs }) => Object.keys(jobs).filter((name) => isWanted({ name }));
for (const suite of toolSuites) {
  if (wantedJobsOf(suite).length === 0) refuse(`No job matches. Choose from: ${Object.keys(suite.jobs).join(', ')}`);
  if (!isInstalled(suite)) refuse(`Its packages are missing. Run: npm install --prefix ${suite.folder}`);
}

const flags = engineArguments(options);
if (options.switches && flags.length > 0) refuse(`--switches measures the preset full, and takes no ${flags[0]}`);
const peers = options.quick ? { installed: [], notes: [] } : findPeers();
const settings = {
  flags,
  quick: options.quick,
  engines: [lazuli(flags), node, ...peers.installed],
};
console.log(
  `${['lazuli', ...flags].join(' ')}; Node ${process.version}; ${os.availableParallelism()} × ${os.cpus()[0].model}\n`,
);
if (peers.notes.length > 0) console.log(`${peers.notes.join('\n')}\n`);

async function measure() {
  if (options['start-up']) console.log(await startUp(settings));
  for (const suite of toolSuites) console.log(realTools(suite, wantedJobsOf(suite), settings));
  for (const suite of suites.filter(({ all }) => all.some(isWanted))) {
    console.log(`## ${suite.title}\n`);
    for (const method of suite.methods) console.log(await method(suite.all.filter(isWanted), settings));
  }
}
measure();
