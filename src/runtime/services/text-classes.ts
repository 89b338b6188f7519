/** The code units that an atom such as `[^a-z]` matches. The host's RegExp decides, so no class is ever parsed here. */
import { Verdict, WideUnits } from '../pattern-format';

/** A bit for each entry of a table. */
export interface UnitClass {
  readonly possible: bigint;
  /** Those of the possible entries whose units may not all agree. */
  readonly unknown: bigint;
}

const LATIN1_UNITS = 256;
export const TABLE_SIZE = WideUnits.Other + 1;
const WIDE_ENTRIES = ((1n << BigInt(TABLE_SIZE - LATIN1_UNITS)) - 1n) << BigInt(LATIN1_UNITS);
const SURROGATE_ENTRY = 1n << BigInt(WideUnits.Surrogate);
/** A unit for each entry. */
const SAMPLES = `${String.fromCharCode(...Array(LATIN1_UNITS).keys())}\u2028\u2003\ud800\u4e00`;

export const NO_UNITS: UnitClass = { possible: 0n, unknown: 0n };

export function classOfUnit(unit: number): UnitClass {
  return unit < LATIN1_UNITS
    ? { possible: 1n << BigInt(unit), unknown: 0n }
    : { possible: WIDE_ENTRIES, unknown: WIDE_ENTRIES };
}

export function unionOf(a: UnitClass, b: UnitClass): UnitClass {
  return { possible: a.possible | b.possible, unknown: a.unknown | b.unknown };
}

/** Whether an atom may name a unit beyond Latin-1, or one such as ÿ whose other case lies there. */
function singlesOutWideUnits(atom: string, flags: string): boolean {
  return /[^ -~]|\\[upP]/.test(atom) || (flags.includes('i') && /\\[x\d]/.test(atom));
}

export function classOfAtom(atom: string, flags: string): UnitClass {
  let possible = 0n;
  for (const { index, 0: run } of SAMPLES.matchAll(new RegExp(`${atom}+`, `${flags}g`))) {
    possible |= ((1n << BigInt(run.length)) - 1n) << BigInt(index);
  }
  const unknown = singlesOutWideUnits(atom, flags) ? WIDE_ENTRIES : flags.includes('u') ? SURROGATE_ENTRY : 0n;
  return { possible: possible | unknown, unknown };
}

/** `table` starts out zeroed. */
export function writeTable(table: Uint8Array, { possible, unknown }: UnitClass): void {
  markEntries(table, possible, Verdict.Yes);
  markEntries(table, unknown, Verdict.Unknown);
}

function markEntries(table: Uint8Array, entries: bigint, verdict: number): void {
  const bits = entries.toString(2);
  for (const { index, 0: run } of bits.matchAll(/1+/g)) {
    table.fill(verdict, bits.length - index - run.length, bits.length - index);
  }
}
