// Every toLocale* method and localeCompare reads its locales and options as objects, and passes them on.
function show(work) {
  try {
    print(work());
  } catch (error) {
    print(error.name);
  }
}
const spy = { toLocaleString: (...given) => JSON.stringify(given) };
show(() => [spy, null, [spy]].toLocaleString('de', { style: 'percent' }, 'extra'));
show(() => [spy].toLocaleString());
show(() => [1234.5, 5n, new Date(0)].toLocaleString('de', { minimumFractionDigits: 2, timeZone: 'UTC' }));
show(() => new Float64Array([1234.5, 2]).toLocaleString('de', { minimumFractionDigits: 2 }));
show(() => new BigInt64Array([12345n]).toLocaleString('de'));
show(() => [[].toLocaleString.length, new Int8Array().toLocaleString.length].join());

const tag = { toString: () => 'de' };
for (const locales of [[], ['de'], [, 'de'], { length: 1, 0: 'de' }, [tag], [1], [undefined], null, 5, 'no such']) {
  show(() => (1234.5).toLocaleString(locales));
}
const circular = { maximumFractionDigits: 0, big: 1n, toJSON: () => ({}) };
circular.self = circular;
const OPTIONS = [
  Object.create({ style: 'percent' }),
  new (class { get minimumFractionDigits() { return { valueOf: () => 3 }; } })(),
  circular,
  { maximumFractionDigits: NaN },
  { maximumFractionDigits: null },
  { maximumFractionDigits: 1n },
  { useGrouping: 0 },
  { useGrouping: 'min2' },
  { style: Symbol() },
  { style: new String('percent') },
  null,
  7,
];
for (const options of OPTIONS) show(() => (1234.5).toLocaleString('en', options));

show(() => new Date(0).toLocaleDateString('en', Object.create({ timeZone: 'UTC', month: 'long' })));
show(() => new Date(0).toLocaleTimeString('en', { timeZone: 'Asia/Tokyo', hour12: NaN, fractionalSecondDigits: '2' }));
show(() => 'a10'.localeCompare('a9', undefined, Object.create({ numeric: () => {} })));
show(() => 'a'.localeCompare('Á', 'en', { sensitivity: ['base'] }));
show(() => 'ä'.localeCompare('z', { length: 1, 0: 'sv' }));
show(() => 'i'.toLocaleUpperCase([{ toString: () => 'tr' }]) + 'I'.toLocaleLowerCase(['tr']) + 'i'.toLocaleUpperCase([]));
