/** A table for people, which the terminal and the pages each draw in their own way. */
import { plural } from './figures';

export interface Table {
  readonly title: string;
  readonly notes: readonly string[];
  readonly columns: readonly { readonly heading: string; readonly isText: boolean }[];
  /** The last cell of a short row is text that spans the remaining columns. */
  readonly rows: readonly (readonly string[])[];
}

export interface Column<Row> {
  readonly heading: string;
  readonly isText: boolean;
  cell(row: Row): string;
}

export function textColumn<Row>(heading: string, cell: (row: Row) => string): Column<Row> {
  return { heading, isText: true, cell };
}

export function figureColumn<Row>(heading: string, cell: (row: Row) => string): Column<Row> {
  return { heading, isText: false, cell };
}

/** The note under a table that shows only its first rows. */
export function omission(rowCount: number, maxRows: number): string[] {
  return rowCount > maxRows ? [`And ${plural(rowCount - maxRows, 'more row')}: see --top.`] : [];
}

export function tabulate<Row>(
  title: string,
  columns: Column<Row>[],
  rows: readonly Row[],
  notes: string[] = [],
): Table {
  return { title, notes, columns, rows: rows.map((row) => columns.map(({ cell }) => cell(row))) };
}
