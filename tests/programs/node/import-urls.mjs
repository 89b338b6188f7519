import { createRequire } from 'node:module';
import data from './fixtures/loading/data.json' with { type: 'json' };
import * as reexports from './fixtures/loading/reexports.cjs';

const require = createRequire(import.meta.url);
const at = (name) => `./fixtures/loading/${name}`;
const json = { with: { type: 'json' } };

for (const suffix of ['', '?a', '#a', '?a']) {
  const { instance, url, filename } = await import(at(`counter.mjs${suffix}`));
  print(instance, url.split('/').pop(), filename.split('/').pop());
}
print(data === require(at('data.json')), data === (await import(at('data.json?copy'), json)).default);
print((await import(at('plain.cjs?a'))).default === require(at('plain.cjs')), reexports.plain, reexports.toString);

for (const url of [
  'data:text/javascript,export default 6*7',
  `data:application/javascript;charset=utf-8;base64,${btoa('export { sep as default } from "node:path"')}`,
  'data:text/javascript,export default Object.keys(import.meta)#fragment',
]) {
  print((await import(url)).default);
}
print((await import('data:application/json,%5B1%5D', json)).default);

const ownMaker = new Function('name', 'return import(name)');
for (const load of require(at('nested/makers.cjs'))) print((await load('./counter.mjs')).default);
print((await ownMaker(at('counter.mjs'))).instance);

for (const fail of [
  () => import('data:text/plain,1'),
  () => import('data:nothing'),
  () => import('data:text/javascript,import "./x.js"'),
  () => import('other:x'),
  () => import(at('notes.txt')),
  () => import(at('data.json')),
  () => import(at('awaits.mjs'), json),
  () => import(at('awaits.mjs'), { with: { type: 'css' } }),
  () => import(at('wants-absent.mjs')),
  async () => require(at('awaits.mjs')),
  async () => import.meta.resolve('absent-package'),
]) {
  await fail().catch((error) => print(error.name, error.code ?? error.message.split('.')[0]));
}
print(import.meta.resolve(new URL('other:x')), import.meta.resolve('./absent.js?a').split('/').pop());
