/** Whole runs of programs that are mostly warm-up, without and with `--cache`. A failed run is NaN. */
import { versionsPerSecond } from './counts';
import { execute, lazuli, MEMORY_PROBE, plainNode, statisticsOf, type Engine } from './engines';
import { amount, geometricMean, median, ratio, whole } from './figures';
import { report, type Benchmark, type Settings } from './method';
import { mapWithProgress } from './progress';
import { inScratchFolder } from './scratch';

interface Figures {
  readonly ms: number;
  readonly mb: number;
  readonly rate?: number;
}

type Round = Record<'node' | 'plain' | 'first' | 'second', Figures>;

interface Row {
  readonly name: string;
  readonly rounds: readonly Round[];
}

/** Runs a program under Node, under Lazuli, and twice with a new cache. Each run must print what Node's does. */
function measureRound(files: readonly string[], flags: readonly string[]): Round {
  let expected: string | undefined;
  function measure(engine: Engine): Figures {
    const run = execute(engine.command(files, MEMORY_PROBE));
    const output = run?.stdout.replace(/^RESULT memory .*/m, '');
    expected ??= output;
    if (run !== undefined && output === expected) return { ms: run.milliseconds, mb: run.results.memory };
    if (run !== undefined) console.error(`\n${files.join(' ')} printed something else under Lazuli than under Node`);
    process.exitCode = 1;
    return { ms: NaN, mb: NaN };
  }
  return inScratchFolder((folder) => {
    const cachedFlags = [...flags, '--cache', folder];
    const [node, plain, first, second] = [plainNode, ...[flags, cachedFlags, cachedFlags].map(lazuli)].map(measure);
    return {
      node,
      plain: { ...plain, rate: versionsPerSecond(statisticsOf(files, flags)) },
      first,
      second: { ...second, rate: versionsPerSecond(statisticsOf(files, cachedFlags)) },
    };
  });
}

export function warmUp(benchmarks: readonly Benchmark[], { flags, quick }: Settings): string {
  const rows = mapWithProgress(benchmarks, ({ name, once }) => ({
    name,
    rounds: Array.from({ length: quick ? 1 : 3 }, () => measureRound(once, flags)),
  }));
  const of = (run: keyof Round, figure: keyof Figures) => (row: Row) =>
    median(row.rounds.map((round) => round[run][figure] ?? NaN));
  const against = (run: keyof Round, other: keyof Round) => (row: Row) => of(run, 'ms')(row) / of(other, 'ms')(row);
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
