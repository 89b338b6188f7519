// An empty typed array owns a cell of bytes, from which its buffer is made on demand, here after many collections.
const views = Array.from({ length: 50 }, () => new Uint8Array(0));
let filler;
const churn = () => {
  for (let i = 0; i < 20000; i++) filler = { a: i, b: filler && i, c: i, d: i };
};
churn();
const buffers = views.map((view) => view.buffer);
churn();
print(buffers.map((buffer) => buffer.byteLength).join(''), filler.a);
