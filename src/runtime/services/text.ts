/** The leaf services of strings: regular-expression matching, and Unicode's case, normalisation and collation. */
import { CELLS } from '../layout';
import { parseLocaleSettings, raisingGuestErrors, remember } from './helpers';
import type { ServiceCall, Services } from './service';
import type { Watchdog } from './deadline';
import { createCollationServices } from './text-collation';
import { Matcher } from './text-matcher';
import { PatternTranslator } from './text-programs';

/** As many as the library's own cache of patterns holds. */
const MAX_MATCHERS = 16384;
const SCRATCH_OFFSETS = 4096;
/** Each language with rules of its own changes one of these letters in its own way. */
const TELLING_LETTERS = 'Ii\u00cc\u03ac\u0587';

/** Each but the first takes a pattern's id, source and flags first. The source is read only if the id is not in the cache. */
function createPatternServices(watchdog: Watchdog): Services {
  const matchers = new Map<number, Matcher>();
  const translator = new PatternTranslator();
  const scratch = new Int32Array(SCRATCH_OFFSETS);

  const matcherOf = (call: ServiceCall): Matcher =>
    matchers.get(call.number(0)) ??
    remember(matchers, MAX_MATCHERS, call.number(0), new Matcher(call.string(1), call.string(2)));

  function withinDeadline<T>(matcher: Matcher, subject: string, work: () => T): T {
    return subject.length > matcher.syntax.quickLength ? watchdog.run(work) : work();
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

    translatePattern: (call) =>
      translator.translate(call.string(1), call.string(2), matcherOf(call).syntax.groupNames.length),

    matchPattern(call) {
      const matcher = matcherOf(call);
      const subject = call.string(3);
      const at = (call.boxed(5).payload + CELLS.Vector.size) / Int32Array.BYTES_PER_ELEMENT;
      return withinDeadline(matcher, subject, () => matcher.match(subject, call.number(4), call.heap.i32, at));
    },

    matchPatternEverywhere(call) {
      const matcher = matcherOf(call);
      const subject = call.string(3);
      const offsets = withinDeadline(matcher, subject, () => matcher.matchEverywhere(subject, scratch, call.number(4)));
      return offsets.length === 0 ? undefined : new Uint8Array(offsets.buffer, 0, offsets.byteLength);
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

export function createTextServices(watchdog: Watchdog): Services {
  return raisingGuestErrors({
    ...createPatternServices(watchdog),
    ...createUnicodeServices(),
    ...createCollationServices(),
  });
}
