/** The differential fuzzer. Each seed gives one program and one configuration, whatever ran before it. */
import fc from 'fast-check';
import {
  asCommandOptions,
  configurations,
  freeingCode,
  Oracle,
  PRESET_NAMES,
  runInLazuli,
  type Case,
  type Configuration,
  type Reach,
} from './compare';
import { program } from './programs';
import { deleteLines } from './reduce';
import { strikes, timeOuts } from './strikes';
import { trials } from './trials';

const STRIKES_PER_TRIAL = 4;

export interface FuzzOptions {
  readonly presets?: readonly string[];
  /** The time for each of the two stages that make a failing program smaller. */
  readonly shrinkMs?: number;
  /** Every program collects often, and each collection is a full one, which frees all the code that it can. */
  readonly freesCode?: boolean;
  readonly compiler?: Configuration['compiler'];
}

export interface Disagreement extends Case {
  readonly expected: string;
  readonly actual: string;
}

/** A program is discarded if Node cannot finish it quickly. */
export type Verdict = 'agreed' | 'discarded' | Disagreement;

function judge(oracle: Oracle, judged: Case, reach?: Reach): Verdict {
  const expected = oracle.run(judged.source);
  const states = oracle.run(`${judged.trial}print(trial.states());`);
  if (expected === undefined || states === undefined) return 'discarded';
  const actual = runInLazuli(judged, states, reach);
  return actual === expected ? 'agreed' : { ...judged, expected, actual };
}

/** Tells a wrong answer from each kind of error, so that shrinking does not slip from one fault to another. */
function symptomOf({ actual }: Disagreement): string {
  return /^[A-Z][A-Za-z]*(?=: )/m.exec(actual)?.[0] ?? '';
}

export class Fuzzer {
  readonly reach: Reach = { counted: 0, optimised: 0 };
  private readonly cases: fc.Arbitrary<Case>;
  private readonly oracle = new Oracle();
  private readonly shrinkMs: number;

  constructor({ presets = PRESET_NAMES, shrinkMs = 0, freesCode = false, compiler }: FuzzOptions = {}) {
    this.cases = fc.record({
      source: program,
      configuration: configurations(presets).map((each) => ({ ...(freesCode ? freeingCode(each) : each), compiler })),
      trial: trials,
      strikes: fc.array(strikes, { minLength: STRIKES_PER_TRIAL, maxLength: STRIKES_PER_TRIAL }),
      lastStrike: timeOuts,
    });
    this.shrinkMs = shrinkMs;
  }

  generate(seed: number): Case {
    return fc.sample(this.cases, { seed, numRuns: 1, unbiased: true })[0];
  }

  run(seed: number): Verdict {
    const verdict = judge(this.oracle, this.generate(seed), this.reach);
    return typeof verdict === 'string' || this.shrinkMs === 0 ? verdict : this.shrink(seed, verdict);
  }

  private shrink(seed: number, original: Disagreement): Disagreement {
    let smallest = original;
    let deadline = Date.now() + this.shrinkMs;
    // Many of fast-check's candidates spell the same text.
    const known = new Map<string, boolean>();
    const stillFails = (candidate: Case): boolean => {
      const key = JSON.stringify(candidate);
      if (!known.has(key) && Date.now() < deadline) {
        const verdict = judge(this.oracle, candidate);
        const fails = typeof verdict !== 'string' && symptomOf(verdict) === symptomOf(original);
        if (fails) smallest = verdict;
        known.set(key, fails);
      }
      return known.get(key) ?? false;
    };
    fc.check(
      fc.property(this.cases, (candidate) => !stillFails(candidate)),
      { seed, numRuns: 1, unbiased: true },
    );
    deadline = Date.now() + this.shrinkMs;
    deleteLines(smallest.source, (source) => stillFails({ ...smallest, source }));
    return smallest;
  }
}

/** A case as a file that can be run, or kept as a test. */
export function formatCase(seed: number, found: Case | Disagreement): string {
  const notes = [`Seed ${seed}: lazuli ${asCommandOptions(found.configuration)}`];
  const listed = [...found.strikes, found.lastStrike].map(({ kind, count }) => `${kind} at ${count}`);
  notes.push(`Strikes: ${listed.join(', ')}`, found.trial);
  if ('expected' in found) notes.push(`Node:   ${found.expected}`, `Lazuli: ${found.actual}`);
  const header = notes.flatMap((note) => note.trimEnd().split('\n')).map((line) => `// ${line}\n`);
  return header.join('') + found.source;
}
