/** The page of `lazuli experiment`: the thesis's charts, then the figures behind them. */
import { isOf, removedIn, tagComparesOf, typeTestsOf } from '../experiment/model';
import type { ConfigurationSummary, Experiment } from '../experiment/model';
import { runsTable, summaryTable } from '../experiment/tables';
import { groupBy, plural, type Figure } from '../figures';
import { ChartCard, type Plot, type Series } from './chart';
import { mount, Notices, ProvenanceLine, TableSection } from './parts';

type Measure = (row: ConfigurationSummary) => Figure;

function byProgram(report: Experiment): Plot {
  const { reference, referenceConfiguration, configurations } = report.summary;
  const [typeTests, tagCompares] = [typeTestsOf, tagComparesOf].map((countOf) => removedIn(report, countOf));
  const seriesOf = (configuration: ConfigurationSummary): Series => {
    const runs = report.runs.filter((run) => isOf(run, configuration));
    const companions = [{ label: 'tag compares', values: runs.map(tagCompares) }];
    return { label: configuration.label, values: runs.map(typeTests), companions };
  };
  return {
    title: 'Type tests removed, by program',
    note: `Against ${referenceConfiguration.name}. A black mark is the share of all tag compares removed.`,
    labels: [...new Set(report.runs.map(({ program }) => program))],
    series: configurations.filter(({ label }) => label !== reference).map(seriesOf),
    isWide: true,
  };
}

/** Only the presets that ran under several limits have a line. */
function byLimit(
  { summary }: Experiment,
  title: string,
  note: string,
  main: Measure,
  others: Record<string, Measure>,
): Plot[] {
  const groups = [...groupBy(summary.configurations, ({ preset }) => preset)].filter(([, rows]) => rows.length > 1);
  if (groups.length === 0) return [];
  const limitOf = ({ maxvers }: ConfigurationSummary) => (maxvers === 'inf' ? Infinity : maxvers);
  for (const [, rows] of groups) rows.sort((a, b) => limitOf(a) - limitOf(b));
  const series = groups.map(([preset, rows]) => ({
    label: preset,
    values: rows.map(main),
    companions: Object.entries(others).map(([label, measure]) => ({ label, values: rows.map(measure) })),
  }));
  return [{ title, note, kind: 'line', labels: groups[0][1].map(({ maxvers }) => String(maxvers)), series }];
}

function plotsOf(report: Experiment): Plot[] {
  const { programs, means, configurations, timedWithoutCounters } = report.summary;
  const reference = report.summary.referenceConfiguration.name;
  const labels = configurations.map(({ label }) => label);
  const series = (label: string, figure: Measure): Series => ({
    label,
    values: configurations.map(figure),
  });
  const breakdown = (parts: (row: ConfigurationSummary) => Record<string, Figure>, skip = 0) =>
    Object.keys(parts(configurations[0]))
      .slice(skip)
      .map((key) => series(key, (row) => parts(row)[key]))
      .filter(({ values }) => values.some(Boolean));
  const over = (mean: string) => `The ${mean} mean of ${plural(programs, 'program')}.`;
  const counts = `Against ${reference}. ${over(means.counts)}`;
  const sizes = `100% is ${reference}. ${over(means.sizes)}`;
  const clock = timedWithoutCounters
    ? 'Medians, without counters.'
    : 'One run each, with counters; --time leaves them out.';
  return [
    {
      title: 'Type tests removed, by preset',
      note: counts,
      labels,
      series: [
        series('type tests', (row) => row.typeTestsRemoved),
        series('all tag compares', (row) => row.tagComparesRemoved),
      ],
    },
    {
      title: 'Type tests left, by kind',
      note: `As shares of all the tests under ${reference}. ${over(means.counts)}`,
      labels,
      series: breakdown((row) => row.typeTestsLeftByKind),
      kind: 'stacked',
    },
    byProgram(report),
    ...byLimit(
      report,
      'Type tests removed, by version limit',
      `${counts} Dashed: all tag compares.`,
      (row) => row.typeTestsRemoved,
      { 'tag compares': (row) => row.tagComparesRemoved },
    ),
    ...byLimit(
      report,
      'Code size, by version limit',
      `${sizes} Dashed: the program's. Dotted: the library's.`,
      (row) => row.codeSize,
      { program: (row) => row.programCodeSize, library: (row) => row.libraryCodeSize },
    ),
    {
      title: 'Shape tests and overflow checks removed',
      note: counts,
      labels,
      series: [
        series('shape tests', (row) => row.shapeTestsRemoved),
        series('overflow checks', (row) => row.overflowChecksRemoved),
      ],
    },
    {
      title: 'Versions per block',
      note: `The share of blocks that have 2 or more. The rest have one. ${over(means.counts)}`,
      labels,
      series: breakdown((row) => row.versionsPerBlock, 1),
      kind: 'stacked',
    },
    {
      title: 'Code size',
      note: sizes,
      labels,
      series: [
        series('all code', (row) => row.codeSize),
        series("the program's", (row) => row.programCodeSize),
        series("the library's", (row) => row.libraryCodeSize),
        series('inline code', (row) => row.inlineCodeSize),
      ],
    },
    {
      title: 'Compile and run time',
      note: `100% is ${reference}. ${over(means.times)} ${clock}`,
      labels,
      series: [series('compile', (row) => row.compileTime), series('run', (row) => row.runTime)],
    },
  ];
}

function ExperimentPage({ report }: { report: Experiment }) {
  const { failedRuns } = report.summary;
  return (
    <main class="document">
      <h1>Lazuli experiment</h1>
      <ProvenanceLine provenance={report.provenance} />
      <Notices report={report.summary} />
      {failedRuns > 0 && <p class="failure">{plural(failedRuns, 'run')} failed. The last table says why.</p>}
      <TableSection table={summaryTable(report)} />
      <div class="charts">
        {plotsOf(report).map((plot) => (
          <ChartCard plot={plot} />
        ))}
      </div>
      <TableSection table={runsTable(report)} />
    </main>
  );
}

mount(ExperimentPage);
