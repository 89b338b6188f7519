/** The leaf services of numbers: every format but the shortest decimal and integers. */
import { parseLocaleSettings, raisingGuestErrors, remember } from './helpers';
import type { Services } from './service';

const MAX_FORMATS = 64;

export function createNumberServices(): Services {
  const formats = new Map<string, Intl.NumberFormat>();

  function formatFor(settings: string): Intl.NumberFormat {
    const cached = formats.get(settings);
    if (cached) return cached;
    const { locales, options } = parseLocaleSettings<Intl.NumberFormatOptions>(settings);
    return remember(formats, MAX_FORMATS, settings, new Intl.NumberFormat(locales, options));
  }

  return raisingGuestErrors({
    formatInRadix: (call) => call.number(0).toString(call.number(1)),
    formatFixed: (call) => call.number(0).toFixed(call.number(1)),
    formatExponential: (call) => call.number(0).toExponential(call.value(1) as number | undefined),
    formatPrecision: (call) => call.number(0).toPrecision(call.number(1)),
    formatLocaleNumber: (call) => formatFor(call.string(1)).format(call.value(0) as number | bigint),
    parseLongInteger: (call) => parseInt(call.string(0), call.number(1)),
  });
}
