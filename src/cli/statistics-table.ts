/** The counters as a table for people. */
import type { Statistics } from '../engine/api';

const BREAKDOWNS = new Set(['histogram', 'optimisations', 'byReason']);

function words(name: string): string {
  return name === 'timeMs' ? 'time (ms)' : name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function figure(value: number): string {
  return (Number.isInteger(value) ? String(value) : value.toFixed(1)).replace(/\B(?=(\d{3})+(?!\d))/g, ',');
}

/** A group's total goes beside its name, and a breakdown leaves out its zeros. */
function rowsOf(group: object, indent: string, hidesZeros: boolean): [string, string][] {
  return Object.entries(group).flatMap(([name, value]): [string, string][] => {
    const label = indent + words(name);
    if (typeof value === 'number') return value === 0 && hidesZeros ? [] : [[label, figure(value)]];
    const { total, byKind, ...rest } = value;
    const rows = rowsOf({ ...byKind, ...rest }, `${indent}  `, BREAKDOWNS.has(name) || byKind !== undefined);
    return [[label, total === undefined ? '' : figure(total)], ...rows];
  });
}

export function formatStatistics({ version: _version, build: _build, options, ...counters }: Statistics): string {
  const rows = [['preset', options.preset], ['maxvers', String(options.maxvers)], ...rowsOf(counters, '', false)];
  const width = Math.max(...rows.map(([label, value]) => label.length + value.length)) + 2;
  return rows.map(([label, value]) => `${(label + value.padStart(width - label.length)).trimEnd()}\n`).join('');
}
