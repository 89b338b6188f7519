const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const zlib = require('node:zlib');
const { createHash, createHmac } = require('node:crypto');
const { once } = require('node:events');
const { Duplex, PassThrough, Readable, Transform, Writable, duplexPair, promises } = require('node:stream');
const consumers = require('node:stream/consumers');
const { promisify } = require('node:util');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'streams-'));
const file = (name) => path.join(folder, name);
const codeOf = (error) => error.code ?? error.name;
const text = 'a line of text\n'.repeat(20000);

async function ofFiles() {
  const upper = new Transform({ transform: (chunk, _, done) => done(null, String(chunk).toUpperCase()) });
  await promises.pipeline(Readable.from([text, 'end']), upper, fs.createWriteStream(file('a')));
  console.log(fs.statSync(file('a')).size, await consumers.text(fs.createReadStream(file('a'), { start: 2, end: 5 })));
  const events = [];
  const appended = fs.createWriteStream(file('a'), { flags: 'r+', start: 1 });
  for (const name of ['open', 'ready', 'finish', 'close']) appended.on(name, () => events.push(name));
  appended.write('x');
  appended.end('797a', 'hex');
  await once(appended, 'close');
  console.log(events, appended.bytesWritten, fs.readFileSync(file('a'), 'utf8').slice(0, 6));
  console.log(await promises.finished(fs.createReadStream(file('none'))).catch(codeOf));
  console.log(await promises.pipeline(Readable.from('x'), fs.createWriteStream(folder)).catch(codeOf));
  console.log(await consumers.text(fs.createReadStream(file('a'), { signal: AbortSignal.abort() })).catch(codeOf));
  console.log(await fs.promises.readFile(file('a'), { signal: AbortSignal.abort() }).catch(codeOf));
  console.log(fs.ReadStream(file('a')).destroy() instanceof Readable, process.stdout instanceof Writable);
}

async function ofHandles() {
  const handle = await fs.promises.open(file('b'), 'w+');
  console.log(await handle.write('one\ntwo\n'), (await handle.writev([Buffer.from('three')])).bytesWritten);
  await handle.truncate(11);
  console.log(await handle.read(Buffer.alloc(3), 0, 3, 4), (await handle.stat()).size);
  for await (const line of handle.readLines({ start: 0 })) console.log('line', line);
  await handle.close();
  console.log(handle.fd, await handle.stat().catch(codeOf));
  const second = await fs.promises.open(file('b'), 'a+');
  await fs.promises.writeFile(second, Readable.from(['!', '?']));
  await second.close();
  console.log(await (await fs.openAsBlob(file('b'))).text(), await fs.promises.open(file('none')).catch(codeOf));
}

async function ofWatchers() {
  const watcher = fs.watch(folder);
  fs.writeFileSync(file('watched'), '');
  console.log(await once(watcher, 'change'));
  watcher.close();
}

async function ofCompression() {
  await promises.pipeline(fs.createReadStream(file('a')), zlib.createGzip({ level: 9 }), fs.createWriteStream(file('gz')));
  const packed = fs.readFileSync(file('gz'));
  console.log(zlib.gunzipSync(packed).length, (await consumers.buffer(Readable.from([packed]).pipe(zlib.createUnzip()))).length);
  console.log(String(await promisify(zlib.brotliDecompress)(zlib.brotliCompressSync('brotli'))), zlib.crc32('abc'));
  console.log(await promisify(zlib.inflate)('junk').catch(codeOf));
  console.log(await consumers.text(zlib.createGunzip().end(packed.subarray(0, 50))).catch(codeOf));
  console.log(await consumers.text(zlib.createInflate().end(Buffer.concat([zlib.deflateSync('kept'), Buffer.from('junk')]))));
  const [inflate, input] = [zlib.createInflate({ chunkSize: 64 }), zlib.deflateSync('step'.repeat(20))];
  inflate._handle.writeSync(zlib.Z_SYNC_FLUSH, input, 0, input.length, inflate._outBuffer, 4, 60);
  console.log(inflate._writeState[0], inflate._chunkSize, String(inflate._outBuffer.subarray(4)));
  inflate.close();
  const deflate = zlib.createDeflateRaw();
  deflate.write('flushed');
  await new Promise((resolve) => deflate.flush(zlib.constants.Z_SYNC_FLUSH, resolve));
  console.log(String(zlib.inflateRawSync(deflate.read(), { finishFlush: zlib.Z_SYNC_FLUSH })), deflate.bytesWritten);
  deflate.close();
  for (const bad of [() => zlib.gzipSync(1), () => zlib.createGzip({ level: 99 }), () => zlib.gunzipSync(packed, { maxOutputLength: 9 })]) {
    try {
      bad();
    } catch (error) {
      console.log(error.code);
    }
  }
}

async function ofTheWeb() {
  const web = Readable.toWeb(Readable.from([Buffer.from('caf\xc3', 'latin1'), Buffer.from([0xa9])]));
  const again = web.pipeThrough(new CompressionStream('gzip')).pipeThrough(new DecompressionStream('gzip'));
  console.log(await Readable.fromWeb(again.pipeThrough(new TextDecoderStream()), { objectMode: true }).toArray());
  const seen = [];
  await promises.pipeline(Readable.from([1, 2]), Writable.fromWeb(new WritableStream({ write: (x) => void seen.push(x) }), { objectMode: true }));
  const blob = new Blob(['ab', Uint8Array.of(99), new Blob(['d'])], { type: 'Text/Plain' });
  console.log(seen, blob, await blob.slice(1, -1).text(), await consumers.text(blob.stream()), new File([], 'f').name);
  const [left, right] = duplexPair();
  left.end('across');
  console.log(await consumers.text(right), left instanceof Duplex, await Readable.from([1, 2, 3]).map((x) => 2 * x).toArray());
}

async function ofHashes() {
  const hash = createHash('sha1');
  await promises.pipeline(Readable.from(['a', 'b']), hash.setEncoding('hex'));
  console.log(hash.read(), hash instanceof Transform);
  console.log((await consumers.buffer(new PassThrough().end('x').pipe(createHmac('md5', 'key')))).toString('hex'));
  console.log(Buffer.from(await crypto.subtle.digest('SHA-256', Uint8Array.of(1))).toString('base64'));
}

(async () => {
  for (const part of [ofFiles, ofHandles, ofWatchers, ofCompression, ofTheWeb, ofHashes]) await part();
  fs.rmSync(folder, { recursive: true });
})();
