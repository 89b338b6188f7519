/** Comparing text by a locale. The host serves the first comparison under some settings, and native/linked-icu.c the rest. */
import type { Ref } from '../tags';
import { parseLocaleSettings, remember } from './helpers';
import type { Services } from './service';

const MAX_COLLATORS = 64;

/** Values of ICU's `UColAttributeValue`. */
const [OFF, ON, SHIFTED, NON_IGNORABLE] = [16, 17, 20, 21];
const STRENGTHS: Record<string, number> = { base: 0, case: 0, accent: 1, variant: 2 };
const CASE_ORDERS: Record<string, number> = { false: OFF, lower: 24, upper: 25 };

/** What ICU must be told to make the same collator: a locale, and its attributes from `UCOL_ALTERNATE_HANDLING` on. */
function recipeOf(options: Intl.ResolvedCollatorOptions): { locale: string; attributes: string } {
  const collation = options.usage === 'search' ? 'search' : options.collation;
  const [language] = options.locale.split('-u-');
  const attributes = {
    alternateHandling: options.ignorePunctuation ? SHIFTED : NON_IGNORABLE,
    caseFirst: CASE_ORDERS[options.caseFirst],
    caseLevel: options.sensitivity === 'case' ? ON : OFF,
    normalization: ON,
    strength: STRENGTHS[options.sensitivity],
    hiraganaQuaternary: OFF,
    numeric: options.numeric ? ON : OFF,
  };
  return {
    locale: collation === 'default' ? options.locale : `${language}-u-co-${collation}`,
    attributes: String.fromCharCode(...Object.values(attributes)),
  };
}

export function createCollationServices(): Services {
  /** By their settings, as JSON. */
  const collators = new Map<string, { collator: Intl.Collator; timesUsed: number }>();

  function entryFor(settings: string): { collator: Intl.Collator; timesUsed: number } {
    const cached = collators.get(settings);
    if (cached) return cached;
    const { locales, options } = parseLocaleSettings<Intl.CollatorOptions>(settings);
    return remember(collators, MAX_COLLATORS, settings, {
      collator: new Intl.Collator(locales, options),
      timesUsed: 0,
    });
  }

  return {
    collationLocale: () => entryFor('{}').collator.resolvedOptions().locale,

    collateText(call) {
      const { heap } = call;
      const entry = entryFor(call.string(2));
      // The helper may have dropped this collator, or be unable to serve, so it is offered ever more rarely.
      const uses = ++entry.timesUsed;
      if ((uses & (uses - 1)) === 0) {
        const { locale, attributes } = recipeOf(entry.collator.resolvedOptions());
        const settings = call.boxed(2).payload as Ref;
        heap.callNative('openCollator', settings, heap.newString(locale), heap.newString(attributes));
      }
      return entry.collator.compare(call.string(0), call.string(1));
    },
  };
}
