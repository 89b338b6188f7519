const url = new URL('../c d?x=1&y=%E2%82%AC+2&x=3#top', 'https://user@EXAMPLE.com:443/a/b/');
console.log(url);
url.searchParams.set('x', 'a&b é');
url.searchParams.append('a', '');
url.searchParams.sort();
url.port = 8080;
print(url, JSON.stringify({ url }), [...url.searchParams.keys()]);
url.search = 'q=1';
print(url.searchParams.get('q'), url.searchParams.has('x'), new URLSearchParams({ a: 1, b: '*~' }), URL.canParse('nope'));
try {
  new URL('nope');
} catch (error) {
  print(error.code, error.input);
}
const { fileURLToPath, pathToFileURL } = require('node:url');
print(pathToFileURL('/a b/c#%.js'), fileURLToPath('file:///a%20b/c'));

const path = require('path');
for (const name of ['', '.', '/', '//a', 'a/', '/a/b.c.d', '../../a/./b/..//', '/../a', '.hidden', 'a/b.']) {
  console.log([path.normalize(name), path.dirname(name), path.basename(name), path.extname(name)], path.parse(name));
}
print(path.join('a', '', '../..', 'b'), path.join(), path.resolve('/a', 'b', '/c', '../d/'), path.resolve() === process.cwd());
print(path.relative('/a/b/c', '/a/d'), path.basename('x.js', '.js'), path.format({ dir: '/a', name: 'b', ext: 'c' }));
