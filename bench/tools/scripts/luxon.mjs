import { DateTime, Duration, Info, Interval } from 'luxon';

const start = DateTime.fromISO('2024-03-30T22:30', { zone: 'Europe/London' });
for (const [zone, locale] of [
  ['America/New_York', 'en-US'],
  ['Europe/Paris', 'fr'],
  ['Asia/Tokyo', 'ja'],
]) {
  const there = start.setZone(zone).setLocale(locale);
  console.log(there.toLocaleString(DateTime.DATETIME_HUGE), there.plus({ days: 3 }).toRelative({ base: there }));
  console.log(Info.months('long', { locale }).join(), there.toFormat('cccc, d LLLL yyyy ZZZZ'));
}
const days = Interval.after(start, { days: 200 }).splitBy({ days: 1 });
console.log(days.filter((day) => day.length('hours') !== 24).map(String));
console.log(Duration.fromObject({ minutes: 10_000 }).rescale().toHuman(), DateTime.fromISO('2024-02-30').invalidReason);
