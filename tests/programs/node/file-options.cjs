const fs = require('node:fs');
const { promisify } = require('node:util');
const attempt = require('./fixtures/attempt.cjs');

const directory = fs.mkdtempSync(`${require('node:os').tmpdir()}/lazuli-files-`);
const file = `${directory}/a.txt`;

function follow(path, options, consume = (stream, log) => stream.on('data', (chunk) => log.push(`${chunk}`))) {
  const log = [];
  const stream = fs.createReadStream(path, options);
  for (const event of ['open', 'ready', 'end']) stream.on(event, () => log.push(event));
  stream.on('error', (error) => log.push(error.code));
  consume(stream, log);
  return new Promise((resolve) => stream.on('close', () => resolve(console.log(log.join(), stream.bytesRead))));
}

function readByFours(stream, log) {
  stream.on('readable', () => {
    for (let chunk; (chunk = stream.read(4)) !== null; ) log.push(`${chunk}`);
  });
}

async function main() {
  await fs.promises.writeFile(file, ['01234', Buffer.from('56789')]);
  attempt('bad encoding', () => fs.readFile(file, 'klingon', () => {}));
  attempt('bad data', () => fs.writeFile(file, 1, () => {}));
  attempt('inherited options', () => fs.readFileSync(file, Object.create({ encoding: 'hex' })));
  console.log(await promisify(fs.exists)(file));
  console.log(await promisify(fs.stat)(`${file}x`, { throwIfNoEntry: false }).catch((error) => error.code));

  console.log(await fs.promises.realpath(`${file}x`).catch((error) => error.syscall));

  const fd = fs.openSync(file, 'r+');
  console.log(await promisify(fs.read)(fd, Buffer.alloc(3), null, 2, 4));
  console.log(await promisify(fs.read)(fd, { buffer: Buffer.alloc(2), position: 8 }));
  console.log(await promisify(fs.write)(fd, '41', 0, 'hex'));
  console.log(fs.writevSync(fd, [Buffer.from('B'), Buffer.from('C')], 1));
  console.log(await promisify(fs.readv)(fd, [Buffer.alloc(1), Buffer.alloc(2)], 1));

  await follow(null, { fd, start: 5, end: 7 });
  await follow(file, { start: 1, end: 8, highWaterMark: 3 });
  await follow(file, { end: 1, encoding: 'hex' });
  await follow(file, { highWaterMark: 3 }, readByFours);
  await follow(file, {}, (stream, log) => stream.once('readable', () => stream.on('data', (c) => log.push(`${c}`))));
  await follow(`${file}x`);
  attempt('backwards', () => fs.createReadStream(file, { start: 2, end: 1 }));

  fs.mkdirSync(`${directory}/from/inner`, { recursive: true });
  for (const name of ['inner/kept', 'left']) fs.writeFileSync(`${directory}/from/${name}`, '');
  const filter = async (source) => !source.endsWith('left');
  await fs.promises.cp(`${directory}/from`, `${directory}/to`, { recursive: true, filter });
  console.log(fs.readdirSync(`${directory}/to`, { recursive: true }));
}

main().finally(() => fs.rmSync(directory, { recursive: true }));
