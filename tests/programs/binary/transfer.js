const view = Uint8Array.of(1, 2, 3, 4);
const data = new DataView(view.buffer);
const moved = view.buffer.transfer(6);
print(view.buffer.detached, view.length, view[0], new Uint8Array(moved));
print(new ArrayBuffer(1, { maxByteLength: 2 }).transferToFixedLength().resizable);
try {
  data.getUint8(0);
} catch (error) {
  print(error);
}
