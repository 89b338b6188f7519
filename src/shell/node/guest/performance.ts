/** https://nodejs.org/api/perf_hooks.html */
interface Entry {
  readonly name: string;
  readonly entryType: 'mark' | 'measure';
  readonly startTime: number;
  readonly duration: number;
}

let entries: Entry[] = [];

function record(entry: Entry): Entry {
  entries.push(entry);
  return entry;
}

function timeOfMark(name: string): number {
  const mark = entries.findLast((entry) => entry.entryType === 'mark' && entry.name === name);
  if (mark !== undefined) return mark.startTime;
  const { DOMException } = require<typeof import('./dom-exception')>('./dom-exception');
  throw new DOMException(`The "${name}" performance mark has not been set`, 'SyntaxError');
}

function clear(type: Entry['entryType'], name: string | undefined): void {
  entries = entries.filter((entry) => entry.entryType !== type || (name !== undefined && entry.name !== name));
}

function now(): number {
  return engine.ask('uptime');
}

export const performance = {
  timeOrigin: Date.now() - now(),
  now,
  mark: (name: string) => record({ name, entryType: 'mark', startTime: now(), duration: 0 }),
  measure(name: string, startMark?: string, endMark?: string): Entry {
    const startTime = typeof startMark === 'string' ? timeOfMark(startMark) : 0;
    const endTime = endMark === undefined ? now() : timeOfMark(endMark);
    return record({ name, entryType: 'measure', startTime, duration: endTime - startTime });
  },
  getEntries: () => entries.slice(),
  getEntriesByName: (name: string) => entries.filter((entry) => entry.name === name),
  getEntriesByType: (type: string) => entries.filter((entry) => entry.entryType === type),
  clearMarks: (name?: string) => clear('mark', name),
  clearMeasures: (name?: string) => clear('measure', name),
};

export const performanceHooks = { performance };
