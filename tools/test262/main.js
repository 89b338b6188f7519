'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ENGINE_FLAGS, engineArguments, parseArguments, positiveInteger, refuse } = require('../command');
const { markdownTable } = require('../tables');
const { readList, writeList } = require('../lists');
const { runInWorkers } = require('./pool');

const USAGE = `Usage: npm run test262 -- DIR [options] [FILTER...]

Runs the core set of a checkout of https://github.com/tc39/test262, and fails on any failure that is not known.
A filter keeps the tests whose path contains it; one that names a folder or file under test/ keeps just that.

  --jobs N       Worker processes (default: one for each core)
  --quick        One mode for each test, not both sloppy and strict
  --failed       Only the tests that failed in the last run
  --every N      Only every Nth test, as a sample
  --update       Record the results in known-failures.txt
  --known        Give the reason for known failures too
  --timeout MS   For each run of a test (default 60000)
  --verify, --gc-stress N, --patterns-after N, --preset NAME, --maxvers N, --enable A,B, --disable A,B   As for lazuli`;

const KNOWN_FAILURES = path.join(__dirname, 'known-failures.txt');
const LAST_FAILURES = path.join(__dirname, '../../build/test262-failures.txt');
const CORE_FOLDERS = ['annexB', 'built-ins', 'language'];

function testsUnder(root, name) {
  if (!fs.statSync(path.join(root, name)).isDirectory()) return [name];
  return fs.readdirSync(path.join(root, name), { recursive: true }).map((entry) => path.join(name, entry));
}

function selectTests(root, filters) {
  let everything;
  const all = () => (everything ??= CORE_FOLDERS.flatMap((folder) => testsUnder(root, folder)));
  const matching = (filter) =>
    fs.existsSync(path.join(root, filter)) ? testsUnder(root, filter) : all().filter((name) => name.includes(filter));
  const names = filters.length === 0 ? all() : filters.flatMap((filter) => matching(filter.replace(/^test\//, '')));
  return [...new Set(names)].filter((name) => name.endsWith('.js') && !name.includes('_FIXTURE')).sort();
}

function areaOf(name) {
  return path.dirname(name).split('/').slice(0, 2).join('/');
}

function summary(results) {
  const row = (title, group) => {
    const passed = group.filter((result) => result.reason === undefined).length;
    return [title, passed, group.length, `${(Math.floor((10000 * passed) / group.length) / 100).toFixed(2)}%`];
  };
  const areas = [...new Set(results.map((result) => result.area))].sort();
  const es5 = results.filter((result) => result.isEs5);
  const rows = areas.map((area) =>
    row(
      area,
      results.filter((result) => result.area === area),
    ),
  );
  const totals = [...(es5.length > 0 ? [row('With an es5id', es5)] : []), row('All', results)];
  return markdownTable(['Area', 'Passed', 'Tests', 'Rate'], [...rows, ...totals]);
}

function withResults(failures, results) {
  const updated = new Set(failures);
  for (const { name, reason } of results) updated[reason === undefined ? 'delete' : 'add'](name);
  return updated;
}

function engineOptions(flags) {
  engineArguments(flags);
  return {
    preset: flags.preset,
    // JSON has no Infinity.
    maxVersions: flags.maxvers === 'inf' ? Number.MAX_SAFE_INTEGER : flags.maxvers && Number(flags.maxvers),
    enable: flags.enable?.split(','),
    disable: flags.disable?.split(','),
    verify: flags.verify,
    gcStress: flags['gc-stress'] && positiveInteger('gc-stress', flags['gc-stress']),
    patternsAfter: flags['patterns-after'] && Number(flags['patterns-after']),
    timeoutMs: positiveInteger('timeout', flags.timeout),
    maxHeapMb: 1024,
  };
}

async function main() {
  const { values: flags, positionals } = parseArguments(USAGE, {
    ...ENGINE_FLAGS,
    ...Object.fromEntries(['quick', 'failed', 'update', 'known', 'verify'].map((name) => [name, { type: 'boolean' }])),
    'patterns-after': { type: 'string' },
    'gc-stress': { type: 'string' },
    jobs: { type: 'string', default: String(os.availableParallelism()) },
    every: { type: 'string', default: '1' },
    timeout: { type: 'string', default: '60000' },
  });
  const [directory, ...filters] = positionals;
  if (directory === undefined) refuse(USAGE);
  const suite = path.resolve(process.env.INIT_CWD ?? '.', directory);
  if (!fs.existsSync(path.join(suite, 'harness/assert.js'))) refuse(`${directory} is not a checkout of test262`);

  const known = readList(KNOWN_FAILURES);
  const lastFailures = readList(LAST_FAILURES);
  const every = positiveInteger('every', flags.every);
  const names = selectTests(path.join(suite, 'test'), filters)
    .filter((name) => !flags.failed || lastFailures.has(name))
    .filter((_, index) => index % every === 0);

  const results = [];
  const start = Date.now();
  const progress = (text) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  let done = 0;
  const settings = { suite, engine: engineOptions(flags), quick: flags.quick };
  await runInWorkers(names, positiveInteger('jobs', flags.jobs), settings, (name, result) => {
    progress('');
    if (!result.isOutsideCore) results.push({ name, area: areaOf(name), ...result });
    if (result.reason !== undefined && (flags.known || !known.has(name))) console.log(`FAIL ${name}: ${result.reason}`);
    progress(++done < names.length ? `${done} of ${names.length}` : '');
  });
  if (results.length === 0) refuse('No test of the core set matches.');

  writeList(LAST_FAILURES, withResults(flags.failed ? lastFailures : [], results));
  if (flags.update) writeList(KNOWN_FAILURES, withResults(known, results));
  const newFailures = results.filter(({ name, reason }) => reason !== undefined && !known.has(name)).length;
  const fixed = results.filter(({ name, reason }) => reason === undefined && known.has(name)).length;
  console.log(`\n${summary(results)}`);
  console.log(
    `${newFailures} new failures, ${fixed} known failures now pass, ${Math.round((Date.now() - start) / 1000)} s`,
  );
  process.exitCode = newFailures > 0 && !flags.update ? 1 : 0;
}

main();
