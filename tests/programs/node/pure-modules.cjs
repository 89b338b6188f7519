const constants = require('node:constants');
const { win32 } = require('node:path');
const punycode = require('node:punycode');
const querystring = require('node:querystring');
const url = require('node:url');
const { parseArgs } = require('node:util');
const vm = require('node:vm');

function show(work) {
  try {
    console.log(work());
  } catch (error) {
    console.log(error.name, error.code);
  }
}

show(() => [win32.resolve('C:\\a', '..\\b', 'c'), win32.relative('C:/a/b', 'c:/a/c'), win32.parse('\\\\host\\share\\x.txt'), win32.posix.sep]);
show(() => win32.join(1));
show(() => [querystring.parse('a=1&a=2&b=%zz+x&c'), querystring.stringify({ a: [1, 'é'], b: null }, ';')]);
show(() => url.parse('HTTP://me:p%40@mañana.com:80/a b?x=1#h', true));
show(() => [url.resolve('http://a/b/c', '../d?e'), url.format('http://a/b c'), url.format({ host: 'h', query: { a: 1 } }), url.parse('/') instanceof url.Url]);
show(() => url.parse(1));
show(() => [punycode.toASCII('bücher.de'), constants.ENOENT, constants.O_RDWR, constants.SIGINT]);

const options = { verbose: { type: 'boolean', short: 'v' }, out: { type: 'string', short: 'o', multiple: true }, colour: { type: 'boolean', default: true } };
show(() => parseArgs({ options, args: ['-vo', 'a', '--out=b', 'rest'], allowPositionals: true, tokens: true }));
show(() => parseArgs({ options, args: ['--verbose', '--no-verbose', '--no-colour'], allowNegative: true }));
for (const args of [['--what'], ['--out'], ['stray']]) show(() => parseArgs({ options, args }));

const script = new vm.Script('globalThis.runs = (globalThis.runs ?? 0) + 1; this === globalThis && runs');
show(() => [script.runInThisContext(), script.runInThisContext(), vm.runInThisContext('let shared = 1; typeof exports'), vm.runInThisContext('shared')]);
show(() => vm.runInThisContext('new Error().stack', { filename: 'named.js', lineOffset: 9, columnOffset: 4 }).split('\n')[1]);
show(() => vm.compileFunction('return [a + b, new Error().stack.match(/made.js:\\d+/)[0]]', ['a'], { filename: 'made.js', contextExtensions: [{ b: 2 }] })(1));
show(() => new vm.Script('('));
show(() => vm.compileFunction('}; {'));
show(() => vm.isContext({}));
