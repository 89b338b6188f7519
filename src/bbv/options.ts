/** How an embedder sets the compiler up. */
import type { Stopwatch } from './functions';
import type { OracleRuns } from './modes/oracle';
import type { JitObserver } from './observe/listing';
import type { Mode, SwitchName } from './tables';

export interface JitOptions {
  readonly maxVersions: number;
  readonly switches: ReadonlySet<SwitchName>;
  readonly hotAfter?: number;
  readonly mode?: Mode;
  /** For each of the oracle's two runs. */
  readonly rehearsal?: OracleRuns;
  readonly counting: boolean;
  readonly verify: boolean;
  readonly precompiled?: Uint8Array;
  readonly observer?: JitObserver;
  readonly timed: Stopwatch;
}
