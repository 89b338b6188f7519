import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path, { basename } from 'path';
import * as app from './fixtures/app/main.mjs';

console.log(app);
print(app.commonJs === createRequire(import.meta.url)('./fixtures/app/lib/entry.js'), path.basename === basename);
print(basename(import.meta.filename), import.meta.resolve('./x.js').endsWith('/node/x.js'), import.meta.resolve('fs'));
print(readFileSync(new URL('./fixtures/app/lib/settings.json', import.meta.url), 'utf8'));
process.nextTick(print, 'tick');
Promise.resolve().then(() => print('job'));

for (const specifier of ['./fixtures/app/lib/entry', './fixtures/app', 'no-such-package']) {
  await new Promise(setImmediate);
  print(await import(specifier).catch((error) => error.code));
}
