/** The leaf services of dates: the time zone, locales, and formats other than the standard one. */
import { parseLocaleSettings, raisingGuestErrors } from './helpers';
import type { Services } from './service';

type LocaleMethod = 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString';

const MS_PER_DAY = 86_400_000;
const MAX_TIME = 8.64e15;

/** `getTimezoneOffset` drops the seconds that historical offsets have, so compare the two clocks. */
function timeZoneOffset(time: number): number {
  const date = new Date(Math.max(-MAX_TIME, Math.min(time, MAX_TIME)));
  const hours = date.getHours() - date.getUTCHours();
  const minutes = date.getMinutes() - date.getUTCMinutes();
  const withinDay = ((hours * 60 + minutes) * 60 + date.getSeconds() - date.getUTCSeconds()) * 1000;
  const days = ((date.getDay() - date.getUTCDay() + 8) % 7) - 1;
  return days * MS_PER_DAY + withinDay;
}

function timeZoneName(time: number): string {
  const text = new Date(time).toTimeString();
  return text.slice(text.indexOf('(') + 1, -1);
}

export function createDateServices(): Services {
  return raisingGuestErrors({
    timeZoneOffset: (call) => timeZoneOffset(call.number(0)),
    timeZoneName: (call) => timeZoneName(call.number(0)),
    parseInformalDate: (call) => Date.parse(call.string(0)),
    formatLocaleDate(call) {
      const { locales, options } = parseLocaleSettings<Intl.DateTimeFormatOptions>(call.string(2));
      return new Date(call.number(1))[call.string(0) as LocaleMethod](locales, options);
    },
  });
}
