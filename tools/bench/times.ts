/** The methods that time processes. The engines take turns, and a failed run is NaN. */
import { join } from 'node:path';
import { bestPeerColumns } from './best-peer';
import { engineStart } from './engine-start';
import { execute, lazuli, MEMORY_PROBE, node, plainNode, type Engine } from './engines';
import { amount, geometricMean, median, ratio, whole } from './figures';
import { report, type Benchmark, type Column, type LoopingBenchmark, type Settings } from './method';
import { RIVALS } from './peers';
import { mapWithProgress } from './progress';

const TIMER = join(__dirname, 'guest/timer.js');
const STARTS = 200;

type ByEngine = Record<string, number>;

interface Row {
  readonly name: string;
  readonly figures: ByEngine;
}

interface ProcessRow extends Row {
  readonly memory: ByEngine;
}

/** The median of each engine's figures. */
function inTurns(
  engines: readonly Engine[],
  rounds: number,
  measure: (engine: Engine) => number | undefined,
): ByEngine {
  const turns = Array.from({ length: rounds }, () => engines.map((engine) => measure(engine) ?? NaN));
  return Object.fromEntries(engines.map(({ name }, index) => [name, median(turns.map((turn) => turn[index]))]));
}

/** Lazuli's figure and Node's, then each engine against Node. */
function comparison(
  engines: readonly Engine[],
  unit: string,
  relation: string,
  compare: (figure: number, nodeFigure: number) => number,
): Column<Row>[] {
  const own = (name: string): Column<Row> => [`${name} ${unit}`, ({ figures }) => figures[name], amount];
  const againstNode = ({ name }: Engine): Column<Row> => [
    `${name} ${relation}`,
    ({ figures }) => compare(figures[name], figures.Node),
    ratio,
    geometricMean,
  ];
  return [own('Lazuli'), own('Node'), ...engines.filter(({ name }) => name !== 'Node').map(againstNode)];
}

export function steadySpeed(benchmarks: readonly LoopingBenchmark[], { engines, quick }: Settings): string {
  const rows = mapWithProgress(benchmarks, ({ name, looping }) => ({
    name,
    figures: inTurns(engines, quick ? 1 : 3, (engine) => execute(engine.command([...looping, TIMER]))?.results.steady),
  }));
  const rivals = engines.map(({ name }) => name).filter((name) => RIVALS.includes(name));
  const columns = [
    ...comparison(engines, 'ms', 'speed', (time, nodeTime) => nodeTime / time),
    ...bestPeerColumns(rows, rivals),
  ];
  return report('Steady speed (V8 = 1, higher is better, geometric mean)', rows, columns);
}

function measureProcess({ name, once }: Benchmark, engines: readonly Engine[], rounds: number): ProcessRow {
  return {
    name,
    figures: inTurns(engines, rounds, (engine) => execute(engine.command(once))?.milliseconds),
    memory: inTurns(engines.slice(0, 2), 1, (engine) => execute(engine.command(once, MEMORY_PROBE))?.results.memory),
  };
}

function processColumns(engines: readonly Engine[]): Column<ProcessRow>[] {
  const peak = (name: string): Column<ProcessRow> => [`${name} MB`, ({ memory }) => memory[name], whole, geometricMean];
  return [...comparison(engines, 'ms', 'time', (time, nodeTime) => time / nodeTime), peak('Lazuli'), peak('Node')];
}

export function wholeProcess(benchmarks: readonly Benchmark[], { engines, quick }: Settings): string {
  const rows = mapWithProgress(benchmarks, (benchmark) => measureProcess(benchmark, engines, quick ? 1 : 5));
  const title = 'Whole-process time (Node = 1, lower is better, geometric mean) and peak memory';
  return report(title, rows, processColumns(engines));
}

/** The least that a run costs, and whether garbage adds to its memory. */
export function startUp(settings: Settings): string {
  const { flags, quick } = settings;
  const engines = [lazuli(flags), plainNode];
  const garbage = { name: '50 million short-lived objects', once: [join(__dirname, 'guest/garbage.js')] };
  const rows = [
    measureProcess({ name: '`-e 0`', once: ['-e', '0'] }, engines, quick ? 5 : STARTS),
    measureProcess(garbage, engines, 1),
  ];
  const processes = report('Start-up (Node = 1, lower is better) and peak memory', [], processColumns(engines), rows);
  return `${processes}\n${engineStart(settings)}`;
}

/** These measure the host's regular expressions, the parser or pauses, more than the compiler's code. */
const SCORED_APART = /^(RegExp|CodeLoad|.*Latency)$/;

export function octaneScores(benchmarks: readonly Benchmark[], { engines }: Settings): string {
  const rows = mapWithProgress(benchmarks, ({ once }) => {
    const scores = new Map(engines.map((engine) => [engine, execute(engine.command(once))?.results]));
    return Object.keys(scores.get(node) ?? {}).map((name) => ({
      name,
      figures: inTurns(engines, 1, (engine) => scores.get(engine)?.[name]),
    }));
  }).flat();
  return report(
    'Scores (V8 = 1, higher is better, geometric mean of the rows above it)',
    rows.filter(({ name }) => !SCORED_APART.test(name)),
    comparison(engines, 'score', 'speed', (score, nodeScore) => score / nodeScore),
    rows.filter(({ name }) => SCORED_APART.test(name)),
  );
}
