/** A table for people, which the terminal and the pages each draw in their own way. */

export interface Table {
  readonly title: string;
  readonly note?: string;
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

export function tabulate<Row>(title: string, columns: Column<Row>[], rows: readonly Row[], note?: string): Table {
  return { title, note, columns, rows: rows.map((row) => columns.map(({ cell }) => cell(row))) };
}
