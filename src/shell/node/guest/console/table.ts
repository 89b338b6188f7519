/** `console.table` */
import { wrongType } from '../errors';
import { inspect } from '../inspect';
import { widthOf, type InspectOptions } from '../inspect/text';
import { isObject } from '../types';

type Column = [heading: string, cells: (string | undefined)[]];
type ShowCell = (value: unknown) => string;

function draw(columns: Column[]): string {
  const widths = columns.map(([heading, cells]) =>
    cells.reduce((most, cell) => Math.max(most, widthOf(cell ?? '')), widthOf(heading)),
  );
  const rule = (left: string, middle: string, right: string) =>
    left + widths.map((width) => '─'.repeat(width + 2)).join(middle) + right;
  const row = (cells: string[]) =>
    `│ ${cells.map((cell, index) => cell + ' '.repeat(widths[index] - widthOf(cell))).join(' │ ')} │`;
  return [
    rule('┌', '┬', '┐'),
    row(columns.map(([heading]) => heading)),
    rule('├', '┼', '┤'),
    ...columns[0][1].map((_, index) => row(columns.map(([, cells]) => cells[index] ?? ''))),
    rule('└', '┴', '┘'),
  ].join('\n');
}

function listColumns(items: unknown[], areEntries: boolean, show: ShowCell): Column[] {
  const indexes: Column = ['(iteration index)', items.map((_, index) => show(index))];
  if (!areEntries) return [indexes, ['Values', items.map(show)]];
  const partOf = (index: number) => items.map((entry) => show((entry as unknown[])[index]));
  return [indexes, ['Key', partOf(0)], ['Values', partOf(1)]];
}

/** Undefined for anything but a Map, a Set or an iterator of one. */
function collectionColumns(data: object, show: ShowCell): Column[] | undefined {
  const brand = engine.brandOf(data);
  if (brand === 'Map' || brand === 'Set') return listColumns([...(data as Set<unknown>)], brand === 'Map', show);
  if (brand !== 'MapIterator' && brand !== 'SetIterator') return undefined;
  const [givesEntries, items] = engine.previewIterator(data);
  const areEntries = givesEntries && brand === 'MapIterator';
  return listColumns(givesEntries && !areEntries ? items.flat() : items, areEntries, show);
}

function recordColumns(data: Members, wanted: string[] | undefined, show: ShowCell): Column[] {
  const rowNames = Object.keys(data);
  const cellsByKey: Record<string, string[]> = Object.create(null);
  const primitives: string[] = [];
  rowNames.forEach((name, row) => {
    const item = data[name] as Members;
    const isPrimitive = Object(item) !== item;
    if (isPrimitive && wanted === undefined) primitives[row] = show(item);
    for (const key of wanted ?? (isPrimitive ? [] : Object.keys(item))) {
      (cellsByKey[key] ??= [])[row] = !isPrimitive && Object.hasOwn(item, key) ? show(item[key]) : '';
    }
  });
  const values: Column[] = primitives.length > 0 ? [['Values', primitives]] : [];
  return [['(index)', rowNames], ...Object.entries(cellsByKey), ...values];
}

/** Undefined for a value that has no rows. */
export function tableOf(
  data: unknown,
  wanted: string[] | undefined,
  options: Partial<InspectOptions>,
): string | undefined {
  if (wanted !== undefined && !Array.isArray(wanted)) throw wrongType('properties', 'an instance of Array', wanted);
  if (!isObject(data)) return undefined;
  const show: ShowCell = (value) => {
    const isLarge = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2;
    return inspect(value, { depth: isLarge ? -1 : 0, maxArrayLength: 3, breakLength: Infinity, ...options });
  };
  return draw(collectionColumns(data, show) ?? recordColumns(data, wanted, show));
}
