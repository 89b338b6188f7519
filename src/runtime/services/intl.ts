/** The leaf services behind `Intl`. Making a formatter takes far longer than using one, so they are cached by their settings. */
import { parseLocaleSettings, raisingGuestErrors, remember } from './helpers';
import type { Services } from './service';

type Members = Record<string, (...values: unknown[]) => unknown>;
type Kinds = Record<string, (new (locales: unknown, options: unknown) => Members) & Members>;

const MAX_FORMATTERS = 256;

function segmentsOf(segmenter: Intl.Segmenter, text: string): [starts: number[], wordLikeness: unknown[] | null] {
  const starts: number[] = [];
  const wordLikeness: unknown[] = [];
  for (const { index, isWordLike } of segmenter.segment(text)) {
    starts.push(index);
    wordLikeness.push(isWordLike);
  }
  starts.push(text.length);
  return [starts, wordLikeness[0] === undefined ? null : wordLikeness];
}

/** Later versions of V8 have methods, such as `getWeekInfo`, where Node 20's has getters. */
function factOf(locale: Intl.Locale, member: string): unknown {
  const members = locale as unknown as Members;
  const fact = members[`get${member[0].toUpperCase()}${member.slice(1)}`] ?? members[member];
  const value = typeof fact === 'function' ? fact.call(locale) : fact;
  return value instanceof Intl.Locale ? String(value) : value;
}

function answer(question: string, subject: string, settings: string): unknown {
  const { locales, options } = parseLocaleSettings<Intl.LocaleOptions>(settings);
  if (question === 'Locale') return factOf(new Intl.Locale(locales as string, options), subject);
  if (question === 'supportedLocalesOf') return (Intl as unknown as Kinds)[subject][question](locales, options);
  return (Intl as unknown as Members)[question](question === 'supportedValuesOf' ? subject : locales);
}

export function createIntlServices(): Services {
  const formatters = new Map<string, Members>();

  /** A key is a kind, a time zone and settings, a line for each. */
  function formatterOf(key: string): Members {
    const cached = formatters.get(key);
    if (cached) return cached;
    const lines = key.split('\n');
    const { locales, options } = parseLocaleSettings(lines.at(-1)!);
    return remember(formatters, MAX_FORMATTERS, key, new (Intl as unknown as Kinds)[lines[0]](locales, options));
  }

  return raisingGuestErrors({
    openFormatter(call) {
      const kind = call.string(0);
      const key = `${kind}\n${kind === 'DateTimeFormat' ? process.env.TZ : ''}\n${call.string(1)}`;
      formatterOf(key);
      return key;
    },

    useFormatter(call) {
      const formatter = formatterOf(call.string(0));
      const method = call.string(1);
      if (formatter instanceof Intl.Segmenter && method === 'segment')
        return JSON.stringify(segmentsOf(formatter, call.string(2)));
      const takesList = formatter instanceof Intl.ListFormat && method !== 'resolvedOptions';
      const result = formatter[method](takesList ? JSON.parse(call.string(2)) : call.value(2), call.value(3));
      return typeof result === 'object' ? JSON.stringify(result) : (result as string | undefined);
    },

    askIntl: (call) => JSON.stringify(answer(call.string(0), call.string(1), call.string(2))),
  });
}
