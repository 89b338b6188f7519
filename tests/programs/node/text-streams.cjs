const { StringDecoder } = require('node:string_decoder');
const { EventEmitter } = require('node:events');
const readline = require('node:readline');
const attempt = require('./fixtures/attempt.cjs');

function feed(decoder, ...chunks) {
  const texts = chunks.map((chunk) => decoder.decode(Buffer.from(chunk, 'hex'), { stream: true }));
  return [...texts, decoder.decode()].map(escape).join('|');
}
attempt('invalid bytes', () => feed(new TextDecoder(), 'e080', '61e2'));
attempt('split mark', () => feed(new TextDecoder(), 'efbb', 'bf61', 'efbbbf'));
attempt('kept mark', () => feed(new TextDecoder('utf-16le', { ignoreBOM: true }), 'ff', 'fe'));
attempt('utf-16be', () => feed(new TextDecoder('utf-16be'), 'd83d', 'de', '00'));
attempt('shift_jis', () => feed(new TextDecoder('shift_jis'), '82', 'a0'));
attempt('iso-2022-jp', () => feed(new TextDecoder('iso-2022-jp'), '1b2442', '24', '22'));
const strict = new TextDecoder('utf-8', { fatal: true });
attempt('fatal', () => feed(strict, 'e282'));
attempt('used again', () => feed(strict, 'e282', 'ac'));
attempt('encodeInto', () => new TextEncoder().encodeInto('a\u{1f600}é', new Uint8Array(6)));
attempt('atob', () => atob());

function OldDecoder() {
  StringDecoder.call(this, 'utf8');
}
OldDecoder.prototype = StringDecoder.prototype;
const old = new OldDecoder();
attempt('inherited', () => [old.write(Buffer.of(0xe2)), old.lastNeed, old.end(Buffer.of(0x82, 0xac))]);
attempt('no bytes', () => old.write(1));

const input = Object.assign(new EventEmitter(), { pause() {}, resume() {} });
const output = Object.assign(new EventEmitter(), { write: (text) => console.log('wrote', escape(text)) });
const reader = readline.createInterface({ input, output, prompt: '$', crlfDelay: Infinity });
for (const event of ['line', 'pause', 'close']) reader.on(event, (...values) => console.log(event, values));
reader.question('?', (answer) => console.log('answer', answer));
for (const chunk of ['a\rb\r', '\nc\r\n\nd']) input.emit('data', Buffer.from(chunk));
reader.prompt();
input.emit('end');
attempt('closed', () => reader.question('?', () => {}));
readline.cursorTo(output, 1, 2);
readline.moveCursor(output, -1, 2);
process.stdout.cork();
process.stdout.write('6f6b0a', 'hex');
const waiting = process.stdout.writableLength;
process.stdout.uncork();
console.log(waiting);
attempt('null', () => process.stdout.write(null));
