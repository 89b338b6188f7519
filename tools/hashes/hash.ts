/** A hash of all the machine code that a run leaves, patches included. */
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Bundle from '../../src/cli';
import { piecesOf, unpackPieces } from '../../src/engine/code-pieces';
import type { Guest } from '../../src/engine/guest';
import { statisticsOf } from '../../src/engine/statistics';

const { PRESETS, runCommandLine } = createRequire(__filename)('../../bin/bundle').loadBundle().exports as typeof Bundle;

/** Every preset, and the flags that make `full` emit other code. */
export const CONFIGURATIONS = [
  ...Object.keys(PRESETS).map((preset) => `--preset ${preset}`),
  '--stats',
  '--stats --preset oracle',
  '--verify',
  '--fresh-library --stats --hot-after 20',
];

const PAGE_SIZE = 4096;
const HASH_DIGITS = 16;
const SILENCE = { write(): void {}, flush(): void {} };

/** What `--stats` says that does not depend on the clock or the build. */
function countsOf(guest: Guest): string {
  return JSON.stringify({ ...statisticsOf(guest), timeMs: undefined, gc: undefined, build: undefined });
}

/** Whole pages, to take in what belongs to no function: stubs of entry points, adapters and constants. */
function pagesOf({ compiler, precompiled }: Guest): number[] {
  const pages = new Set<number>();
  for (const { start, end } of [...piecesOf(compiler), ...(precompiled ? unpackPieces(precompiled.pieces) : [])]) {
    for (let page = Math.floor(start / PAGE_SIZE); page * PAGE_SIZE < end; page++) pages.add(page);
  }
  return [...pages].sort((a, b) => a - b);
}

/** The guest's observer must want listings. */
export function hashOfGuest(guest: Guest): string {
  const hash = createHash('sha256');
  for (const page of pagesOf(guest)) {
    hash.update(`${page}`).update(guest.machine.code.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE));
  }
  if (guest.settings.stats) hash.update(countsOf(guest));
  return hash.digest('hex').slice(0, HASH_DIGITS);
}

/** Runs `lazuli` with these arguments. With `--stats` among them, the counts are hashed too. */
export function hashOfRun(args: readonly string[]): string {
  let hash = '';
  const watch = (guest: Guest, run: () => number): number => {
    try {
      return run();
    } finally {
      hash = hashOfGuest(guest);
    }
  };
  const outputs = { stdout: SILENCE, stderr: SILENCE };
  const status = runCommandLine(['--seed', '1', ...args], outputs, 0, { observer: { wantsListings: true }, watch });
  return status === 0 ? hash : `exit-${status}`;
}
