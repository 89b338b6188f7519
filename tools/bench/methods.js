'use strict';
// Each method measures benchmarks and gives a titled table. The engines take turns, and a failed run is NaN.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { markdownTable } = require('../tables');
const { execute, lazuli, node, plainNode } = require('./engines');
const { guestFile } = require('./suites');

const MEMORY_PROBE = ['--require', require.resolve('./peak-memory')];

const arithmeticMean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const geometricMean = (values) => Math.exp(arithmeticMean(values.map(Math.log)));
const median = (values) => (values.some(Number.isNaN) ? NaN : values.toSorted((a, b) => a - b)[values.length >> 1]);

const whole = (value) => Math.round(value).toLocaleString('en');
const amount = (value) => (value >= 100 ? whole(value) : value.toPrecision(3));
const ratio = (value) => value.toFixed(2);
const percent = (value) => `${(100 * value).toFixed(2)}%`;

/** A column is [title, its figure from a row, format, mean]. A mean is taken over the rows that have a figure. */
function report(title, rows, columns, apart = []) {
  const show = (value, format) => (Number.isNaN(value) ? 'failed' : format(value));
  const line = (row) => [row.name, ...columns.map(([, figure, format]) => show(figure(row), format))];
  const means = columns.map(([, figure, format, mean]) => {
    const figures = rows.map(figure).filter((value) => !Number.isNaN(value));
    if (mean === undefined || figures.length === 0) return '';
    return format(mean(figures)) + (figures.length < rows.length ? ` (of ${figures.length})` : '');
  });
  const body = [...rows.map(line), ['**Mean**', ...means], ...apart.map(line)];
  return `### ${title}\n\n${markdownTable(['Benchmark', ...columns.map(([name]) => name)], body)}`;
}

function eachOf(benchmarks, measure) {
  const progress = (text) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const rows = benchmarks.flatMap((benchmark, index) => {
    progress(`${benchmark.name} (${index + 1} of ${benchmarks.length})`);
    return [measure(benchmark)].flat().map((figures) => ({ ...benchmark, ...figures }));
  });
  progress('');
  return rows;
}

/** The median of each engine's figures, by its name. */
function inTurns(engines, rounds, measure) {
  const turns = Array.from({ length: rounds }, () => engines.map((engine) => measure(engine) ?? NaN));
  return Object.fromEntries(engines.map(({ name }, index) => [name, median(turns.map((turn) => turn[index]))]));
}

/** Lazuli's figure and Node's, then each engine against Node. */
function comparison(engines, unit, relation, compare) {
  return [
    ...['Lazuli', 'Node'].map((name) => [`${name} ${unit}`, (row) => row[name], amount]),
    ...engines
      .filter((engine) => engine !== node)
      .map(({ name }) => [`${name} ${relation}`, (row) => compare(row[name], row.Node), ratio, geometricMean]),
  ];
}

function steadySpeed(benchmarks, { engines, quick }) {
  const rows = eachOf(benchmarks, ({ looping }) =>
    inTurns(
      engines,
      quick ? 1 : 3,
      (engine) => execute(engine.command([...looping, guestFile('timer.js')]))?.results.steady,
    ),
  );
  const columns = comparison(engines, 'ms', 'speed', (time, nodeTime) => nodeTime / time);
  return report('Steady speed (V8 = 1, higher is better, geometric mean)', rows, columns);
}

function wholeProcess(benchmarks, { engines, quick }) {
  const rows = eachOf(benchmarks, ({ once }) => ({
    ...inTurns(engines, quick ? 1 : 5, (engine) => execute(engine.command(once))?.milliseconds),
    memory: inTurns(engines.slice(0, 2), 1, (engine) => execute(engine.command(once, MEMORY_PROBE))?.results.memory),
  }));
  return report('Whole-process time (Node = 1, lower is better, geometric mean) and peak memory', rows, [
    ...comparison(engines, 'ms', 'time', (time, nodeTime) => time / nodeTime),
    ...['Lazuli', 'Node'].map((name) => [`${name} MB`, (row) => row.memory[name], whole, geometricMean]),
  ]);
}

function inScratchFolder(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lazuli-bench-'));
  try {
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function statisticsOf(files, flags) {
  return inScratchFolder((folder) => {
    const file = path.join(folder, 'stats.json');
    const succeeded = execute(lazuli([...flags, '--seed', '1', `--stats=${file}`]).command(files));
    return succeeded && JSON.parse(fs.readFileSync(file, 'utf8'));
  });
}

/** Runs a program under Node, under Lazuli, and twice with a new cache. Each run must print what Node's does. */
function warmUpRound(files, flags) {
  return inScratchFolder((folder) => {
    const cachedFlags = [...flags, '--cache', folder];
    const engines = { node: plainNode, plain: lazuli(flags), first: lazuli(cachedFlags), second: lazuli(cachedFlags) };
    let expected;
    const runs = Object.entries(engines).map(([name, engine]) => {
      const run = execute(engine.command(files, MEMORY_PROBE));
      const output = run?.stdout.replace(/^RESULT memory .*/m, '');
      expected ??= output;
      if (run !== undefined && output === expected) return [name, { ms: run.milliseconds, mb: run.results.memory }];
      if (run !== undefined) console.error(`\n${files.join(' ')} printed something else under Lazuli than under Node`);
      process.exitCode = 1;
      return [name, { ms: NaN, mb: NaN }];
    });
    const round = Object.fromEntries(runs);
    round.plain.rate = versionsPerSecond(statisticsOf(files, flags));
    round.second.rate = versionsPerSecond(statisticsOf(files, cachedFlags));
    return round;
  });
}

function versionsPerSecond(statistics) {
  return statistics === undefined ? NaN : (1000 * statistics.blocks.versions) / statistics.timeMs.compile;
}

function warmUp(benchmarks, { flags, quick }) {
  const rows = eachOf(benchmarks, ({ once }) => ({
    rounds: Array.from({ length: quick ? 1 : 3 }, () => warmUpRound(once, flags)),
  }));
  const of = (run, figure) => (row) => median(row.rounds.map((round) => round[run][figure]));
  const against = (run, other) => (row) => of(run, 'ms')(row) / of(other, 'ms')(row);
  const times = report('Whole-process time (lower is better, geometric mean)', rows, [
    ['Node ms', of('node', 'ms'), amount],
    ['Lazuli ms', of('plain', 'ms'), amount],
    ['Lazuli ÷ Node', against('plain', 'node'), ratio, geometricMean],
    ['Cache, first ms', of('first', 'ms'), amount],
    ['Cache, second ms', of('second', 'ms'), amount],
    ['Second ÷ first', against('second', 'first'), ratio, geometricMean],
    ['Second ÷ no cache', against('second', 'plain'), ratio, geometricMean],
  ]);
  const rest = report('Peak memory, and versions compiled a second (geometric mean)', rows, [
    ['Node MB', of('node', 'mb'), whole, geometricMean],
    ['Lazuli MB', of('plain', 'mb'), whole, geometricMean],
    ['Cached MB', of('second', 'mb'), whole, geometricMean],
    ['Versions a second', of('plain', 'rate'), whole, geometricMean],
    ['Cached', of('second', 'rate'), whole, geometricMean],
  ]);
  return `${times}\n${rest}`;
}

function typeTests(benchmarks, { flags }) {
  const rows = eachOf(benchmarks, ({ once }) => {
    const statistics = statisticsOf(once, flags);
    return {
      baseline: statisticsOf(once, ['--preset', 'baseline'])?.typeTests.total ?? NaN,
      left: statistics?.typeTests.total ?? NaN,
      rate: versionsPerSecond(statistics),
      codeBytes: statistics?.code.inlineBytes + statistics?.code.outlinedBytes,
    };
  });
  const againstHiggs = [
    ["Removed, of Higgs's", (row) => 1 - row.left / row.higgsBaseline, percent, arithmeticMean],
    ["Baseline ÷ Higgs's", (row) => row.baseline / row.higgsBaseline, ratio, geometricMean],
  ];
  return report('Type tests removed (arithmetic mean; geometric for the rest) and what was compiled', rows, [
    ['Baseline', (row) => row.baseline, whole],
    ['Left', (row) => row.left, whole],
    ['Removed', (row) => 1 - row.left / row.baseline, percent, arithmeticMean],
    ...(rows[0].higgsBaseline === undefined ? [] : againstHiggs),
    ['Code bytes', (row) => row.codeBytes, whole, geometricMean],
    ['Versions a second', (row) => row.rate, whole, geometricMean],
  ]);
}

/** These measure the host's regular expressions, the parser or pauses, more than the compiler's code. */
const SCORED_APART = /^(RegExp|CodeLoad|.*Latency)$/;

function octaneScores(benchmarks, { engines }) {
  const rows = eachOf(benchmarks, ({ once }) => {
    const scores = new Map(engines.map((engine) => [engine, execute(engine.command(once))?.results ?? {}]));
    return Object.keys(scores.get(node)).map((name) => ({
      name,
      ...inTurns(engines, 1, (engine) => scores.get(engine)[name]),
    }));
  });
  return report(
    'Scores (V8 = 1, higher is better, geometric mean of the rows above it)',
    rows.filter(({ name }) => !SCORED_APART.test(name)),
    comparison(engines, 'score', 'speed', (score, nodeScore) => score / nodeScore),
    rows.filter(({ name }) => SCORED_APART.test(name)),
  );
}

module.exports = {
  METHODS: { steady: steadySpeed, process: wholeProcess, tests: typeTests },
  octaneScores,
  eachOf,
  geometricMean,
  median,
  ratio,
  warmUp,
};
