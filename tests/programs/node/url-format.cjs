const path = require('node:path');
const url = require('node:url');
const attempt = require('./fixtures/attempt.cjs');

const full = new URL('https://name:word@測試.example/a?b=1#c');
for (const options of [undefined, { fragment: false }, { search: false, auth: false }, { unicode: true }, 1]) {
  attempt('URL', () => url.format(full, options));
}
const parts = [
  { protocol: 'https', hostname: '::1', port: 81, pathname: 'a?', query: { b: ['x y', 1], c: null }, hash: 'd' },
  { protocol: 'mailto:', auth: 'a b:c', host: 'h', search: 'q#' },
  { protocol: 'file', pathname: '/a' },
  null,
];
for (const each of parts) attempt('parts', () => url.format(each));
attempt('pathToFileURL', () => url.pathToFileURL('/a b/[1]~%#?\\/').href);
attempt('fileURLToPath', () => url.fileURLToPath({ protocol: 'file:' }));
attempt('domains', () => [url.domainToASCII('é.example'), url.domainToUnicode('xn--9ca.example')]);
attempt('urlToHttpOptions', () => url.urlToHttpOptions(full).auth);
attempt('no input', () => new URL());
attempt('no value', () => new URLSearchParams().append('a'));
attempt('no pair', () => new URLSearchParams(['ab']));
attempt('lone surrogate', () => new URLSearchParams({ '\ud800': 1 }).has('\ufffd'));
attempt('iterator', () => full.searchParams.keys());
attempt('suffix', () => path.basename('a', 1));
attempt('path.format', () => path.format({ root: null, name: 'a', ext: 'b' }));

process.env.TMPDIR = '/elsewhere/';
attempt('tmpdir', () => require('node:os').tmpdir());
