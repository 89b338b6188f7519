/** The plain data of the package's interface. It imports nothing, so that the published types stand alone. */

export interface EngineOptions {
  /** Default `full`. */
  readonly preset?: string;
  /** The most specialised versions of one block. 0 turns versioning off and Infinity lifts the limit. */
  readonly maxVersions?: number;
  /** Optimisations to switch on or off, on top of the preset. */
  readonly enable?: readonly string[];
  readonly disable?: readonly string[];
  /** The calls and loop iterations after which a warm function is hot. By default it grows with the program. */
  readonly hotAfter?: number;
  /** Emit the counters that `stats()` reads. */
  readonly stats?: boolean;
  /** The time that each call into the engine may take. */
  readonly timeoutMs?: number;
  readonly maxHeapMb?: number;
  readonly stackSizeKb?: number;
  /** Seeds `Math.random`. */
  readonly seed?: number;
  /** Collect at every Nth allocation. */
  readonly gcStress?: number;
  /** Check the IR, the heap and the facts in each context. */
  readonly verify?: boolean;
  /** A directory that keeps lowered code from one engine to the next. `dispose()` writes it. */
  readonly cache?: string;
}

type Counts<Name extends string> = Readonly<Record<Name, number>>;

/** Counts of the machine code that has run. docs/usage.md says what each means. */
export interface Statistics {
  readonly version: 1;
  readonly options: {
    readonly preset: string;
    readonly maxvers: number | 'inf';
    readonly switches: readonly string[];
    readonly seed: number | null;
  };
  readonly typeTests: { readonly total: number; readonly byKind: Counts<string> };
  readonly shapeTests: number;
  readonly identityTests: number;
  readonly overflowChecks: number;
  readonly boundsChecks: number;
  readonly tdzChecks: number;
  readonly writeBarriers: number;
  readonly calls: Counts<'total' | 'knownCallee' | 'inlined' | 'native' | 'host'>;
  readonly returns: Counts<'total' | 'knownType'>;
  readonly blocks: Counts<'compiled' | 'versions' | 'maxVersions'> & { readonly histogram: Counts<string> };
  readonly stubHits: number;
  readonly invalidations: number;
  readonly code: Counts<'inlineBytes' | 'outlinedBytes'>;
  readonly optimisations: Counts<string>;
  readonly gc: Counts<'collections' | 'minorCollections' | 'allocatedBytes' | 'peakHeapBytes' | 'maxPauseMs'>;
  /** The phases add up to `total`. */
  readonly timeMs: Counts<'startup' | 'parse' | 'lower' | 'compile' | 'execute' | 'gc' | 'host' | 'total'>;
}
