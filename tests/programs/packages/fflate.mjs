import { deflateSync, inflateSync, strFromU8, strToU8, unzipSync, zipSync } from 'fflate/browser';

const text = Array.from({ length: 400 }, (_, index) => `line ${index} squares to ${index * index} €`).join('\n');
const packed = deflateSync(strToU8(text), { level: 9 });
print(packed.length, packed.reduce((hash, byte) => (hash * 31 + byte) | 0), strFromU8(inflateSync(packed)) === text);
const files = unzipSync(zipSync({ notes: { 'a.txt': strToU8(text) }, 'b.bin': Uint8Array.of(1, 2, 3) }));
print(Object.entries(files).map(([name, bytes]) => `${name}:${bytes.length}`));
