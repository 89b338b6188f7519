// ES modules, with classes, generators, destructuring and async functions.
import fc from 'fast-check';
import { LRUCache } from 'lru-cache';
import { ReadableStream, TransformStream } from 'web-streams-polyfill';

const cache = new LRUCache({ max: 20 });
const records = fc.record({ name: fc.string(), sizes: fc.array(fc.integer()), ratio: fc.double() });
for (const [index, record] of fc.sample(records, { seed: 1, numRuns: 40 }).entries()) cache.set(index % 30, record);

const describing = new TransformStream({
  transform: ([key, record], to) => to.enqueue(`${key} ${fc.stringify(record)}`),
});
let length = 0;
for await (const line of ReadableStream.from(cache.entries()).pipeThrough(describing)) length += line.length;
console.log(cache.size, length);
