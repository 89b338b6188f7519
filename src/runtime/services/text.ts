/** The leaf services of strings: regular-expression matching, and Unicode's case, normalisation and collation. */
import { CELLS, Offset } from '../layout';
import { Verdict } from '../pattern-format';
import { parseLocaleSettings, raisingGuestErrors, remember } from './helpers';
import type { ServiceCall, Services } from './service';
import type { Watchdog } from './deadline';
import { createCollationServices } from './text-collation';
import { Matcher } from './text-matcher';

/** As many as the library's own cache of patterns holds. */
const MAX_MATCHERS = 16384;
const SCRATCH_OFFSETS = 4096;
/** Each language with rules of its own changes one of these letters in its own way. */
const TELLING_LETTERS = 'Ii\u00cc\u03ac\u0587';
/** In the time of one crossing the host finds this many more matches of a global search, or copies this many units. */
const MATCHES_PER_CROSSING = 4;
const UNITS_PER_CROSSING = 4096;
/** A search through all of Unicode takes tens of milliseconds, or about this many times an everyday compilation. */
const COST_OF_UNICODE_TABLES = 250;

export interface PatternCompiler {
  /** The crossings after which a pattern is worth compiling. */
  readonly threshold: number;
  /** Gives whether the pattern's code cell now has a matcher of this width. */
  compile(
    cell: number,
    source: string,
    flags: string,
    groupNames: readonly (string | undefined)[],
    isWide: boolean,
  ): boolean;
}

/** Each but the first takes a pattern's id, source and flags first. The source is read only if the id is not in the cache. */
function createPatternServices(watchdog: Watchdog, compiler: PatternCompiler | undefined): Services {
  const matchers = new Map<number, Matcher>();
  const scratch = new Int32Array(SCRATCH_OFFSETS);

  const matcherOf = (call: ServiceCall): Matcher =>
    matchers.get(call.number(0)) ??
    remember(matchers, MAX_MATCHERS, call.number(0), new Matcher(call.string(1), call.string(2)));

  function withinDeadline<T>(matcher: Matcher, subject: string, work: () => T): T {
    matcher.crossings += Math.floor(subject.length / UNITS_PER_CROSSING);
    return subject.length > matcher.syntax.quickLength ? watchdog.run(work) : work();
  }

  /** Takes the subject in argument 3 and the code cell in argument 4. True if the guest can now do the search itself. */
  function compileIfHot(call: ServiceCall, matcher: Matcher): boolean {
    if (compiler === undefined) return false;
    const { hasReference, needsUnicodeTables } = matcher.syntax;
    const width = call.heap.u8[call.boxed(3).payload + Offset.wide];
    const threshold = compiler.threshold * (needsUnicodeTables && width === 1 ? COST_OF_UNICODE_TABLES : 1);
    // A backreference to a group that has not matched can crash V8, so such a pattern does not wait.
    if (matcher.crossings++ < threshold && !hasReference) return false;
    const cell = call.boxed(4).payload;
    const hasGivenUp = call.heap.u32[((cell + CELLS.Vector.size) >>> 2) + width] !== 0;
    if (hasGivenUp || matcher.isUnfit[width]) return false;
    matcher.isUnfit[width] = !compiler.compile(
      cell,
      call.string(1),
      call.string(2),
      matcher.syntax.groupNames,
      width === 1,
    );
    return !matcher.isUnfit[width];
  }

  return {
    checkPattern(call) {
      try {
        return void new RegExp(call.string(0), call.string(1));
      } catch (error) {
        return (error as SyntaxError).message;
      }
    },
    compilePattern: (call) => [...matcherOf(call).syntax.groupNames],

    matchPattern(call) {
      const matcher = matcherOf(call);
      if (compileIfHot(call, matcher)) return Verdict.Unknown;
      const subject = call.string(3);
      const at = (call.boxed(6).payload + CELLS.Vector.size) / Int32Array.BYTES_PER_ELEMENT;
      const isMatch = withinDeadline(matcher, subject, () => matcher.match(subject, call.number(5), call.heap.i32, at));
      return isMatch ? Verdict.Yes : Verdict.No;
    },

    matchPatternEverywhere(call) {
      const matcher = matcherOf(call);
      if (compileIfHot(call, matcher)) return Verdict.Unknown;
      const subject = call.string(3);
      const offsets = withinDeadline(matcher, subject, () => matcher.matchEverywhere(subject, scratch, call.number(5)));
      matcher.crossings += Math.floor(offsets.length / (2 * matcher.syntax.groupNames.length * MATCHES_PER_CROSSING));
      return offsets.length === 0 ? Verdict.No : new Uint8Array(offsets.buffer, 0, offsets.byteLength);
    },
  };
}

/** Locale settings come as JSON. */
function createUnicodeServices(): Services {
  return {
    convertCase: (call) => (call.boolean(1) ? call.string(0).toUpperCase() : call.string(0).toLowerCase()),

    convertLocaleCase(call) {
      const { locales } = parseLocaleSettings(call.string(2));
      return call.boolean(1) ? call.string(0).toLocaleUpperCase(locales) : call.string(0).toLocaleLowerCase(locales);
    },

    hasOwnCaseRules(call) {
      const { locales } = parseLocaleSettings(call.string(0));
      const isLowerPlain = TELLING_LETTERS.toLocaleLowerCase(locales) === TELLING_LETTERS.toLowerCase();
      return !isLowerPlain || TELLING_LETTERS.toLocaleUpperCase(locales) !== TELLING_LETTERS.toUpperCase();
    },

    normalizeText: (call) => call.string(0).normalize(call.string(1)),
  };
}

export function createTextServices(watchdog: Watchdog, compiler: PatternCompiler | undefined): Services {
  return raisingGuestErrors({
    ...createPatternServices(watchdog, compiler),
    ...createUnicodeServices(),
    ...createCollationServices(),
  });
}
