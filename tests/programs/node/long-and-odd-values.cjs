const { createHash, createHmac } = require('node:crypto');
const { inspect, isDeepStrictEqual } = require('node:util');
const attempt = require('./fixtures/attempt.cjs');

const bare = (...numbers) => Object.setPrototypeOf(Float32Array.from(numbers), null);
attempt('no prototype', () => [isDeepStrictEqual(bare(1), bare(2)), isDeepStrictEqual(bare(1), bare(1))]);
attempt('depths', () => inspect({ a: { [inspect.custom]: (depth, options) => `${depth} of ${options.depth}` } }));

const long = Buffer.alloc(9000, 'a');
const marked = Buffer.from(long).fill('b', 5000, 5001);
attempt('compare', () => [long.compare(marked), marked.compare(long), long.compare(marked, 0, 4000), long.equals(long)]);
attempt('search', () => [marked.indexOf('aab'), marked.lastIndexOf('baa'), marked.indexOf('ab', 5000), long.includes('ab')]);
attempt('extras', () => inspect(Object.assign(Buffer.alloc(70000), { x: 1 })).slice(-30));

const url = new URL('http://host/?a=1#end');
url.searchParams.append('b', '2 3');
url.pathname = 'path';
url.searchParams.delete('a');
attempt('changed query', () => [url.href, url.search]);
url.searchParams.append('lost', '1');
url.search = 'c=4';
attempt('replaced query', () => [String(url), url.searchParams.size]);
attempt('nested', () => inspect({ a: { url } }).includes("{ 'c' => '4' }"));
attempt('iterator', () => inspect(url.searchParams.entries(), { depth: 0 }));
attempt('colours', () => JSON.stringify(inspect(url.searchParams, { colors: true, breakLength: 12 })));

const reused = Buffer.from('ab');
const staged = createHash('md5').update('\ud83d').update('\ude00').update(reused).update(reused.fill(1)).update('x');
const streaming = new TextDecoder();
streaming.decode(Buffer.of(0xc3), { stream: true });
for (let count = 0; count < 1100; count++) createHmac('md5', 'abandoned');
attempt('still held', () => [staged.update('y').update(reused).digest('hex'), streaming.decode(Buffer.of(0xa9))]);

const registry = new FinalizationRegistry(() => {});
registry.register(long, 1, long);
for (let count = 0; count < 200; count++) {
  registry.register(marked, count, marked);
  registry.unregister(marked);
}
attempt('registrations', () => [registry.unregister(long), registry.unregister(marked)]);
