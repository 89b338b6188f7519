/** The page of `lazuli size`. */
import type { SizeReport } from '../size/model';
import { detailTables, totalsTable } from '../size/tables';
import { ChartCard, type Plot } from './chart';
import { mount, Notices, ProvenanceLine, TableSection, withoutFolder } from './parts';

const CHARTED_FUNCTIONS = 24;

function largestFunctions({ functions }: SizeReport): Plot {
  const largest = functions.slice(0, CHARTED_FUNCTIONS);
  return {
    title: 'The largest functions',
    note: "In bytes. The library's have a star.",
    labels: largest.map(({ name, owner }) => (owner === 'library' ? `${name}*` : name)),
    series: [
      { label: 'inline', values: largest.map(({ inlineBytes }) => inlineBytes) },
      { label: 'outlined', values: largest.map(({ outlinedBytes }) => outlinedBytes) },
    ],
    kind: 'stacked',
    unit: 'bytes',
  };
}

function SizePage({ report }: { report: SizeReport }) {
  return (
    <main class="document">
      <h1>Code size of {report.files.map(withoutFolder).join(' ')}</h1>
      <ProvenanceLine provenance={report.provenance} />
      <Notices report={report} />
      <TableSection table={totalsTable(report)} />
      <ChartCard plot={largestFunctions(report)} />
      {detailTables(report).map((table) => (
        <TableSection table={table} />
      ))}
    </main>
  );
}

mount(SizePage);
