// ES modules, with classes, generators, destructuring and async functions.
import fc from 'fast-check';
import { LRUCache } from 'lru-cache';
import * as postcss from 'prettier/plugins/postcss';
import { format } from 'prettier/standalone';

const cache = new LRUCache({ max: 20 });
const records = fc.record({ name: fc.string(), sizes: fc.array(fc.integer()), ratio: fc.double() });
for (const [index, record] of fc.sample(records, { seed: 1, numRuns: 40 }).entries()) cache.set(index % 30, record);

const sheet = 'a>b{color:RED;margin:0 -1px}@media (min-width:10em){.c:hover::after{content:"d"}}'.repeat(4);
console.log(cache.size, (await format(sheet, { parser: 'css', plugins: [postcss] })).length);
