const readline = require('node:readline');
const { PassThrough, Writable } = require('node:stream');

process.env.TERM = 'xterm';

function open(options, module = readline) {
  const input = new PassThrough();
  const written = [];
  const output = Object.assign(new Writable({ write: (chunk, _, done) => (written.push(`${chunk}`), done()) }), { columns: 20 });
  return { input, written, reader: module.createInterface({ input, output, terminal: true, ...options }) };
}

const turn = () => new Promise(setImmediate);

async function type(options, ...chunks) {
  const { input, written, reader } = open(options);
  const seen = [];
  for (const name of ['line', 'close', 'history']) reader.on(name, (value) => seen.push(`${name} ${value}`));
  reader.prompt();
  for (const chunk of chunks) await turn(input.write(chunk));
  console.log(seen, JSON.stringify([reader.line, reader.cursor, reader.getCursorPos(), written.join('')]));
}

(async () => {
  await type({}, 'helo', '\x1b[D', 'l', '\x05!', '\r\n');
  await type({}, 'one two three', '\x17', '\x1bb', '\x0b', '\x01', '\x19', '\x1b[3~', '\x1f');
  await type({ history: ['abc', 'xyz', 'abd'], historySize: 3 }, 'ab', '\x1b[A', '\x1b[A', '\x1b[B', '\r', 'new\r');
  await type({}, 'a line that is wider than the screen 漢字😀', '\x7f', '\x01');
  await type({ completer: (line) => [['print', 'printf', 'push'].filter((each) => each.startsWith(line)), line] }, 'pr', '\t', '\t', '\t');
  await type({}, '\x04');
  await type({}, 'x', '\x03');

  const keys = new PassThrough();
  readline.emitKeypressEvents(keys);
  keys.on('keypress', (text, key) => console.log(JSON.stringify([text, key])));
  for (const chunk of ['aZ \t\x01é', '\x1b[1;5C\x1bOP\x1b[Z\x1b[15;2~\x1bx', '\x1b[', 'A']) await turn(keys.write(chunk));

  const { input, written, reader } = open({ terminal: false }, readline.promises);
  const controller = new AbortController();
  const asked = reader.question('first? ', { signal: controller.signal }).catch((error) => error.name);
  controller.abort();
  input.write('answer\n');
  console.log(await asked, await reader.question('second? '));
  await new readline.promises.Readline(reader.output).cursorTo(1, 2).clearLine(0).commit();
  console.log(JSON.stringify(written.join('')));
})();
