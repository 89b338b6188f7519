import { load } from 'cheerio';

const rows = Array.from(
  { length: 200 },
  (_, id) => `<tr id=r${id}><td class=account>No. ${id} &amp; co<td>${id * 7 - 300}`,
);
const $ = load(`<!doctype html><title>Statement</title><table>${rows.join('')}</table><a href="/next">Next</a>`);

$('td:nth-child(2)').each((_, cell) => void $(cell).addClass($(cell).text() < 0 ? 'debit' : 'credit'));
$('tr:has(.credit)').slice(3).remove();
$('a').wrap('<nav>').attr('rel', 'next');
console.log($('.debit').length, $('.account').last().text(), $.extract({ links: [{ selector: 'a', value: 'href' }] }));
console.log($.html());
