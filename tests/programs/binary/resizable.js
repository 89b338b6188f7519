const buffer = new ArrayBuffer(8, { maxByteLength: 4096 });
const tracking = new Uint16Array(buffer, 2);
const fixed = new Uint8Array(buffer, 2, 4).fill(1);
const data = new DataView(buffer);

for (const size of [16, 4, 2, 8, 4096, 6]) {
  buffer.resize(size);
  print(size, tracking.length, fixed.length, fixed.byteOffset, fixed[0], data.byteLength, tracking[1]);
  tracking[0] = size;
}

// Views that come and go must not crowd out the ones that live.
for (let i = 0; i < 5000; i++) tracking.subarray(1);
buffer.resize(64);
print(tracking.length, fixed.join());

// The buffer shrinks while an argument is being converted.
const shrinking = { valueOf: () => (buffer.resize(6), 7) };
print(tracking.fill(shrinking));
buffer.resize(0);
try {
  fixed.fill(0);
} catch (error) {
  print(error.name);
}
