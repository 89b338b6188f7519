/** `console.table` */
import { wrongType } from './errors';
import { inspect } from './inspect';
import { widthOf, type InspectOptions } from './inspect-text';
import { isObject } from './types';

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

function collectionColumns(collection: Map<unknown, unknown> | Set<unknown>, show: ShowCell): Column[] {
  const values = [...collection.values()];
  const keys: Column[] = collection instanceof Map ? [['Key', [...collection.keys()].map(show)]] : [];
  return [['(iteration index)', values.map((_, index) => show(index))], ...keys, ['Values', values.map(show)]];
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

export function tableOf(data: object, wanted: string[] | undefined, options: Partial<InspectOptions>): string {
  if (wanted !== undefined && !Array.isArray(wanted)) throw wrongType('properties', 'an instance of Array', wanted);
  const show: ShowCell = (value) => {
    const isLarge = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2;
    return inspect(value, { depth: isLarge ? -1 : 0, maxArrayLength: 3, breakLength: Infinity, ...options });
  };
  const isCollection = data instanceof Map || data instanceof Set;
  return draw(isCollection ? collectionColumns(data, show) : recordColumns(data as Members, wanted, show));
}
