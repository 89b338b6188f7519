/** Where text lies on a terminal. */
import { widthOf, withoutControlSequences } from '../inspect/text';

interface Screen {
  readonly columns: number;
  readonly tabSize: number;
}

/** Where the cursor is after the text, counted from its start. */
export function placeAfter(text: string, { columns, tabSize }: Screen): { cols: number; rows: number } {
  let rows = 0;
  let offset = 0;
  for (const character of withoutControlSequences(text)) {
    if (character === '\n') {
      rows += Math.ceil(offset / columns) || 1;
      offset = 0;
    } else if (character === '\t') {
      offset += tabSize - (offset % tabSize);
    } else {
      const width = widthOf(character);
      // A wide character is not split between rows.
      offset += width === 2 && (offset + 1) % columns === 0 ? 3 : width;
    }
  }
  const cols = offset % columns;
  return { cols, rows: rows + (offset - cols) / columns };
}

/** Completions in columns. An empty one ends a group. */
export function tabulate(choices: readonly string[], columns: number): string {
  const width = Math.max(...choices.map(widthOf)) + 2;
  const perRow = Number.isFinite(columns) ? Math.floor(columns / width) || 1 : 1;
  const rows: string[][] = [[]];
  for (const choice of choices) {
    if (choice === '' || rows.at(-1)!.length === perRow) rows.push([]);
    if (choice === '') rows.push([]);
    else rows.at(-1)!.push(choice);
  }
  const pad = (choice: string, index: number, row: string[]) =>
    index === row.length - 1 ? choice : choice + ' '.repeat(width - widthOf(choice));
  return `\r\n${rows.map((row) => row.map(pad).join('')).join('\r\n')}${rows.at(-1)!.length > 0 ? '\r\n\r\n' : ''}`;
}
