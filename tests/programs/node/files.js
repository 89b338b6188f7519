const fs = require('fs');
const path = require('path');
const directory = fs.mkdtempSync(path.join(require('os').tmpdir(), 'lazuli-files-'));
const file = path.join(directory, 'a.txt');

fs.writeFileSync(file, 'one\r\n');
fs.appendFileSync(file, Buffer.from('twö\nthree'));
fs.mkdirSync(path.join(directory, 'x/y'), { recursive: true });
console.log(fs.readFileSync(file), fs.readFileSync(file, 'utf8'), fs.existsSync(file), fs.existsSync(`${file}x`));
const stats = fs.statSync(file);
print(stats.size, stats.isFile(), stats.isDirectory(), stats.mtime instanceof Date, fs.constants.R_OK);
print(fs.readdirSync(directory, { withFileTypes: true }).map((entry) => `${entry.name}:${entry.isDirectory()}`));

const descriptor = fs.openSync(file, 'r');
const bytes = Buffer.alloc(4);
console.log(fs.readSync(descriptor, bytes, 1, 2, 5), bytes);
fs.closeSync(descriptor);

try {
  fs.readFileSync('/no/such/file');
} catch (error) {
  print(error.message, error.code, error.errno, error.syscall, error.path);
}

fs.readFile(file, 'utf8', async (error, text) => {
  print(error, text.length);
  await fs.promises.rename(file, `${file}.moved`);
  print(await fs.promises.readFile(file).catch(({ code }) => code));
  const input = fs.createReadStream(`${file}.moved`);
  for await (const line of require('readline').createInterface({ input })) print(JSON.stringify(line));
  fs.rmSync(directory, { recursive: true });
});
