/** Decides where the lines of `util.inspect` break. */
import { widthOf, withoutControlSequences, type Inspection } from './text';

/** An object's text before its members are known. */
export interface Frame {
  /** Text that stands for the object by itself, such as a date or an error's stack. */
  base: string;
  open: string;
  close: string;
  /** The elements, if the members are an array's. */
  elements?: ArrayLike<unknown>;
}

const SEPARATOR_WIDTH = 2;
const MAX_COLUMNS = 15;
/** How much taller than wide a character is. */
const CHARACTER_ASPECT = 2.5;
const FEWEST_FOR_GRID = 7;

/** As many columns as make the grid about square. 1 if the cells are too wide or too uneven for a grid. */
function columnCountFor(inspection: Inspection, widths: number[], memberCount: number): number {
  const total = widths.reduce((sum, width) => sum + width + SEPARATOR_WIDTH, 0);
  const widest = widths.reduce((most, width) => Math.max(most, width), 0);
  const cell = widest + SEPARATOR_WIDTH;
  if (cell * 3 + inspection.indentation >= inspection.breakLength) return 1;
  if (total / cell <= 5 && widest > 6) return 1;
  const biasedCell = Math.max(cell - 3 - Math.sqrt(cell - total / memberCount), 1);
  return Math.min(
    Math.round(Math.sqrt(CHARACTER_ASPECT * biasedCell * widths.length) / biasedCell),
    Math.floor((inspection.breakLength - inspection.indentation) / cell),
    (inspection.compact as number) * 4,
    MAX_COLUMNS,
  );
}

function arrangeInRows(inspection: Inspection, members: string[], elements: ArrayLike<unknown>): string[] {
  const isTruncated = members.length > (inspection.maxArrayLength ?? Infinity);
  const cells = isTruncated ? members.slice(0, -1) : members;
  const widths = cells.map(widthOf);
  const columnCount = columnCountFor(inspection, widths, members.length);
  if (columnCount <= 1) return members;

  const columnWidths = new Array<number>(columnCount).fill(0);
  widths.forEach((width, index) => {
    columnWidths[index % columnCount] = Math.max(columnWidths[index % columnCount], width);
  });
  const alignsRight = members.every((_, index) => ['number', 'bigint'].includes(typeof elements[index]));
  const rows: string[] = [];
  for (let start = 0; start < cells.length; start += columnCount) {
    const row = cells.slice(start, start + columnCount).map((text, column, { length }) => {
      const padding = ' '.repeat(columnWidths[column] - widths[start + column]);
      if (column === length - 1) return alignsRight ? padding + text : text;
      return alignsRight ? `${padding}${text}, ` : `${text}, ${padding}`;
    });
    rows.push(row.join(''));
  }
  return isTruncated ? [...rows, members.at(-1)!] : rows;
}

function fitsOnLine(inspection: Inspection, members: string[], taken: number, base: string): boolean {
  const length = members.reduce(
    (sum, text) => sum + (inspection.colors ? withoutControlSequences(text) : text).length,
    0,
  );
  return taken + members.length + length <= inspection.breakLength && !base.includes('\n');
}

function layOutCompactly(inspection: Inspection, members: string[], { base, open, close }: Frame): string {
  const spacedBase = base === '' ? '' : ` ${base}`;
  if (fitsOnLine(inspection, members, 0, base)) return `${open}${spacedBase} ${members.join(', ')} ${close}`;
  const newLine = `\n${' '.repeat(inspection.indentation + 2)}`;
  const lead = base === '' && open.length === 1 ? ' ' : spacedBase + newLine;
  return `${open}${lead}${members.join(`,${newLine}`)} ${close}`;
}

export function layOut(inspection: Inspection, members: string[], frame: Frame, level: number): string {
  const { compact, indentation } = inspection;
  if (compact === true) return layOutCompactly(inspection, members, frame);
  const { base, open, close, elements } = frame;
  const head = base === '' ? open : `${base} ${open}`;
  let lines = members;
  if (compact !== false && compact >= 1) {
    if (elements && members.length >= FEWEST_FOR_GRID) lines = arrangeInRows(inspection, members, elements);
    // Only the innermost few levels may share a line.
    const mayShareLine = lines.length === members.length && inspection.lastLevel - level < compact;
    const taken = lines.length + indentation + open.length + base.length + 10;
    if (mayShareLine && fitsOnLine(inspection, lines, taken, base) && !lines.some((line) => line.includes('\n'))) {
      return `${head} ${lines.join(', ')} ${close}`;
    }
  }
  const newLine = `\n${' '.repeat(indentation)}`;
  return `${head}${newLine}  ${lines.join(`,${newLine}  `)}${newLine}${close}`;
}
