const times = [0, -1, 951782400000, 1709251199999, -62198755200000, 253402300800000, 8.64e15, -8.64e15];
for (const time of times) {
  const date = new Date(time);
  print(date.toISOString(), date.toUTCString(), date.getUTCDay(), Date.parse(date.toISOString()) === time);
  print(date.toString(), date.getFullYear(), date.getMonth(), date.getDate(), date.getHours(), date.getTimezoneOffset());
}
print(Date.UTC(2024), Date.UTC(99, 13, -5, 25, 61), Date.UTC(), Date.UTC(2024, Infinity), new Date(8.64e15 + 1));
print(new Date(2024, 1, 30, 12).toDateString(), new Date(new Date(5)).getTime(), JSON.stringify([new Date(NaN)]));

const date = new Date(Date.UTC(2023, 0, 31));
print(date.setUTCMonth(1), date.setUTCHours(48, 1, 2, 3), date.setDate(0), date.setMinutes(), date.setSeconds(1));
print(date.setFullYear(2000), date.setYear(5), date.getYear(), date.setTime('12'), date + 1, date - 1);

const texts = ['2024', '2024-02', '2024-02-30', '2024-02-29T13:05', '2024-02-29T13:05:06.789+05:30', '2024-13-01'];
texts.push('2024-02-29T24:00:00Z', '2024-02-29T13:05:06.7Z', 'Feb 29, 2024 1:05 PM UTC', '2024/2/29', 'soon', '');
print(texts.map(Date.parse).join('\n'));
print(new Date(0).toLocaleDateString('en-GB', { timeZone: 'Asia/Tokyo', dateStyle: 'long' }));
print(Date.now() > 1.7e12, Math.abs(new Date() - Date.now()) < 60000, typeof Date());
