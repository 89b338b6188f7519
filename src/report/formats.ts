/** The forms of a report. In each, text that came from a program stays text. */
import { readFileSync } from 'node:fs';
import Grid from 'cli-table3';
import { stringify } from 'csv-stringify/sync';
import { builtAssets } from '../engine/assets';
import { FRESH_LIBRARY, noticesOf, type Caveats } from './caveats';
import type { Table } from './table';

export const FORMATS = ['table', 'json', 'csv', 'html'] as const;
export type Format = (typeof FORMATS)[number];

export type PageName = 'experiment' | 'size' | 'explain';
export type CsvRecord = Record<string, string | number | undefined>;

const PAGE_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";
const BORDERS = 'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid';
const NO_BORDERS = Object.fromEntries(`${BORDERS} right right-mid`.split(' ').map((name) => [name, '']));

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A terminal would obey the control characters in a name. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, escaped);
}

function toLines({ columns, rows }: Table): string[] {
  const grid = new Grid({
    head: columns.map(({ heading }) => heading),
    colAligns: columns.map(({ isText }) => (isText ? 'left' : 'right')),
    chars: { ...NO_BORDERS, middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  });
  // A spanning cell would widen its columns, so it is added to the finished line.
  const isShort = (row: readonly string[]) => row.length < columns.length;
  const cellsOf = (row: readonly string[]) => (isShort(row) ? row.slice(0, -1) : row);
  for (const row of rows) grid.push(columns.map((_, index) => printable(cellsOf(row)[index] ?? '')));
  const [heading, ...lines] = grid
    .toString()
    .split('\n')
    .map((line) => line.trimEnd());
  const complete = (line: string, row: readonly string[]) =>
    isShort(row) ? `${line}  ${printable(row.at(-1)!)}` : line;
  return [heading, ...lines.map((line, index) => complete(line, rows[index]))];
}

/** The caveats go just above the last table, which sums the report up and stays on the screen. */
export function toTerminal(tables: readonly Table[], caveats: Caveats): string {
  const show = (table: Table) => [printable(table.title), ...toLines(table), ...table.notes.map(printable)];
  const paragraphs = tables.map(show).toSpliced(-1, 0, [FRESH_LIBRARY, ...noticesOf(caveats)].map(printable));
  return paragraphs.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

export function toJson(report: object): string {
  return `${JSON.stringify(report, null, 2)}\n`;
}

/** A text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function toCsv(records: readonly CsvRecord[]): string {
  const columns = [...new Set(records.flatMap(Object.keys))];
  const defuse = (text: string) => (/^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) ? `'${text}` : text);
  // Where a spreadsheet splits at semicolons or tabs, a formula could begin after one.
  return stringify([...records], { header: true, columns, quoted_match: /[;\t]/, cast: { string: defuse } });
}

/** The page's script builds every element from `data`, and never from markup. */
export function toPage(name: PageName, data: object): string {
  const asset = (file: string) => readFileSync(builtAssets.pagePath(file), 'utf8');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}">
<title>Lazuli ${name}</title>
<style>${asset('style.css')}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replace(/</g, escaped)}</script>
<script>${asset(`${name}.js`)}</script>
</body>
</html>
`;
}

export interface Renderings {
  readonly page: PageName;
  readonly report: object;
  readonly caveats: Caveats;
  tables(): Table[];
  records(): CsvRecord[];
}

export function render(format: Format, { page, report, caveats, tables, records }: Renderings): string {
  if (format === 'table') return toTerminal(tables(), caveats);
  if (format === 'csv') return toCsv(records());
  return format === 'json' ? toJson(report) : toPage(page, report);
}
