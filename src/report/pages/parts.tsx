/** What every page has. */
import { render, type ComponentType } from 'preact';
import { FRESH_LIBRARY, noticesOf, type Caveats } from '../caveats';
import type { Provenance } from '../provenance';
import type { Table } from '../table';

/** Shows the report that the page holds as JSON. */
export function mount<Report>(Page: ComponentType<{ report: Report }>): void {
  const report = JSON.parse(document.getElementById('data')?.textContent ?? '');
  render(<Page report={report} />, document.body.appendChild(document.createElement('div')));
}

export function withoutFolder(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function ProvenanceLine({ provenance }: { provenance: Provenance }) {
  const { engine, options, node, machine, date } = provenance;
  return (
    <p class="provenance">
      {engine} with <code>{options}</code> · Node {node} · {machine} · {date.slice(0, 16).replace('T', ' ')} UTC
      <br />
      {FRESH_LIBRARY}
    </p>
  );
}

export function Notices({ report }: { report: Caveats }) {
  return (
    <>
      {noticesOf(report).map((notice) => (
        <p class="failure">{notice}</p>
      ))}
    </>
  );
}

export function TableSection({ table: { title, notes, columns, rows } }: { table: Table }) {
  const classOf = (index: number) => (columns[index].isText ? 'text' : 'figure');
  const cellsOf = (row: readonly string[]) =>
    row.map((cell, index) =>
      index === row.length - 1 && row.length < columns.length ? (
        <td class="failure" colSpan={columns.length - index}>
          {cell}
        </td>
      ) : (
        <td class={classOf(index)}>{cell}</td>
      ),
    );
  return (
    <section class="card">
      <h2>{title}</h2>
      {notes.map((note) => (
        <p class="note">{note}</p>
      ))}
      <div class="table-frame">
        <table>
          <thead>
            <tr>
              {columns.map(({ heading }, index) => (
                <th class={classOf(index)}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>{cellsOf(row)}</tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
