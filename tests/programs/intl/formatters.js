function show(work) {
  try {
    print(JSON.stringify(work()));
  } catch (error) {
    print(error.name);
  }
}

const date = Date.UTC(2020, 1, 29, 13, 5);
const money = Intl.NumberFormat('de', { style: 'currency', currency: 'EUR' });
show(() => [[1234.5, 10n ** 21n, '0.125'].map(money.format), money.formatToParts(-1), money.format === money.format]);
show(() => new Intl.DateTimeFormat('en-GB', { timeZone: 'Asia/Tokyo', month: 'long', day: 'numeric' }).formatToParts(date));
show(() => new Intl.DateTimeFormat('en-US', { timeZone: 'UTC' }).resolvedOptions().timeZone);
show(() => ['a10', 'A2', 'ä1'].sort(new Intl.Collator('sv', { numeric: true }).compare));
show(() => [1, 2, 3, 4].map((n) => new Intl.PluralRules('en', { type: 'ordinal' }).select(n)));
show(() => new Intl.RelativeTimeFormat('en', { numeric: 'auto' }).format(-1, 'day'));
show(() => new Intl.ListFormat('en', { type: 'disjunction' }).format(new Set(['a', 'b"', 'c'])));
show(() => [new Intl.DisplayNames('fr', { type: 'region' }).of('DE'), new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of('QX')]);
const segments = new Intl.Segmenter('en', { granularity: 'word' }).segment('Hi, 👩‍👩‍👧');
show(() => [[...segments], segments.containing(5), segments.containing(99), [...new Intl.Segmenter().segment('e\u0301x')]]);
const locale = new Intl.Locale('ZH-tw', { hourCycle: 'h23', numeric: true });
show(() => [`${locale}`, locale.maximize().script, locale.calendar, locale.numeric, (1.5).toLocaleString(locale)]);
show(() => [Intl.getCanonicalLocales(['EN-us', locale]), Intl.Collator.supportedLocalesOf(['fr', 'zxx']), Intl.supportedValuesOf('unit')[0]]);

class Own extends Intl.NumberFormat {}
show(() => [new Own('en') instanceof Own, Object.prototype.toString.call(new Own()), Intl.Locale.length]);

// More than are cached at once.
const many = Array.from({ length: 300 }, (_, index) => new Intl.NumberFormat(`en-x-n${index}`, { minimumFractionDigits: index % 5 }));
show(() => many.slice(0, 3).map((each) => each.format(1)));

show(() => new Intl.NumberFormat('no_good'));
show(() => new Intl.DateTimeFormat('en', { timeZone: 'Nowhere' }));
show(() => new Intl.DateTimeFormat().format(NaN));
show(() => new Intl.ListFormat().format([1]));
show(() => Intl.PluralRules());
show(() => Intl.NumberFormat.prototype.formatToParts.call(new Intl.Collator()));
