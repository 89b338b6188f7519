const dayjs = require('dayjs');
for (const name of ['utc', 'relativeTime', 'customParseFormat']) dayjs.extend(require(`dayjs/plugin/${name}`));
require('dayjs/locale/fr');

const start = dayjs.utc('2024-01-31T10:20:30Z');
for (let months = 0; months < 14; months++) {
  const date = start.add(months, 'month');
  print(date.format('ddd D MMM YYYY h:mm A'), date.endOf('week').toISOString(), date.diff(start, 'day'), date.from(start));
}
print(start.locale('fr').format('dddd D MMMM'), dayjs('05/02/69', 'DD/MM/YY').format('YYYY-MM-DD'));
