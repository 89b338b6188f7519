/** An experiment as rows. */
import type { Statistics } from '../../engine/api';
import { fullName, isAltered } from '../configuration';
import { decimal, percent, plural, ratio } from '../figures';
import { allBytes } from '../size/model';
import { figureColumn, tabulate, textColumn, type Column, type Table } from '../table';
import { removedIn, tagComparesOf, typeTestsOf, type ConfigurationSummary, type Experiment, type Run } from './model';

export function runsTable(experiment: Experiment): Table {
  const count = (heading: string, of: (stats: Statistics) => number) =>
    figureColumn<Run>(heading, ({ stats }) => decimal(stats && of(stats)));
  const countAndShare = (heading: string, of: (stats: Statistics) => number) => {
    const shareOf = removedIn(experiment, of);
    return [count(heading, of), figureColumn<Run>('removed', (run) => percent(shareOf(run)))];
  };
  const names: Column<Run>[] = [
    textColumn('program', (run) => run.program),
    textColumn('preset', (run) => run.preset),
    figureColumn('limit', (run) => String(run.maxvers)),
  ];
  const times: Column<Run>[] = [
    figureColumn('median ms', ({ time }) => decimal(time?.medianMs, 1)),
    figureColumn('min', ({ time }) => decimal(time?.minMs, 1)),
    figureColumn('max', ({ time }) => decimal(time?.maxMs, 1)),
    figureColumn('spread', ({ time }) => percent(time && ratio(time.maxMs - time.minMs, time.medianMs), 0)),
  ];
  const columns: Column<Run>[] = [
    ...names,
    ...countAndShare('type tests', typeTestsOf),
    ...countAndShare('tag compares', tagComparesOf),
    count('shape tests', (stats) => stats.shapeTests),
    count('overflow checks', (stats) => stats.overflowChecks),
    count('code bytes', ({ code }) => allBytes(code)),
    count("program's", ({ code }) => allBytes(code.program)),
    count("library's", ({ code }) => allBytes(code.library)),
    ...(experiment.summary.timedWithoutCounters ? times : []),
  ];
  const table = tabulate('Runs', columns, experiment.runs);
  const rows = experiment.runs.map(({ error }, index) => {
    const row = table.rows[index];
    return error === undefined ? row : [...row.slice(0, names.length), `failed: ${error}`];
  });
  const warnings = experiment.runs.flatMap(({ program, warning }) => (warning ? [`${program}: ${warning}.`] : []));
  return { ...table, rows, notes: warnings };
}

export function summaryTable({ summary }: Experiment): Table {
  const times: Column<ConfigurationSummary>[] = [
    figureColumn('compile time', (row) => percent(row.compileTime)),
    figureColumn('run time', (row) => percent(row.runTime)),
  ];
  const columns: Column<ConfigurationSummary>[] = [
    textColumn('preset', (row) => row.preset),
    figureColumn('limit', (row) => String(row.maxvers)),
    figureColumn('type tests removed', (row) => percent(row.typeTestsRemoved)),
    figureColumn('tag compares removed', (row) => percent(row.tagComparesRemoved)),
    figureColumn('shape', (row) => percent(row.shapeTestsRemoved)),
    figureColumn('overflow', (row) => percent(row.overflowChecksRemoved)),
    figureColumn('known callee', (row) => percent(row.knownCallees)),
    figureColumn('known return', (row) => percent(row.knownReturns)),
    figureColumn('2 versions', (row) => percent(row.versionsPerBlock['2'])),
    figureColumn('5+', (row) => percent(row.versionsPerBlock['5+'], 2)),
    figureColumn('code size', (row) => percent(row.codeSize)),
    figureColumn("program's", (row) => percent(row.programCodeSize)),
    figureColumn("library's", (row) => percent(row.libraryCodeSize)),
    ...(summary.timedWithoutCounters ? times : []),
  ];
  const { means, failedRuns } = summary;
  const notes = [
    `Counts: ${means.counts} mean. Sizes and times: ${means.sizes} mean, with the reference at 100%.`,
    'Tag compares are the type tests and every other compare of a tag. Shape and overflow are also shares removed.',
  ];
  if (failedRuns > 0) notes.push(`${plural(failedRuns, 'run')} failed. The means leave out a program that has failed.`);
  notes.push(...summary.configurations.filter(isAltered).map((row) => `${row.label} ran as ${fullName(row)}.`));
  const title = `Means over ${plural(summary.programs, 'program')}, against ${summary.referenceConfiguration.name}`;
  return tabulate(title, columns, summary.configurations, notes);
}
