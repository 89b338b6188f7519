// Lazuli as a library. Run this one with Node:
//   node examples/embedding.cjs
const { Engine, TimeoutError } = require('lazuli');

const engine = new Engine({ timeoutMs: 1000, maxHeapMb: 64, stats: true });
engine.define('log', (text) => console.log(text));
engine.evaluate(`
  function total(orders) {
    log('adding ' + orders.length + ' orders');
    return orders.reduce((sum, { price, quantity }) => sum + price * quantity, 0);
  }
`);
console.log(
  engine.call('total', [
    { price: 2.5, quantity: 4 },
    { price: 8, quantity: 4 },
  ]),
);
console.log(`${engine.stats().typeTests.total} type tests`);

try {
  engine.evaluate('for (;;);');
} catch (error) {
  console.log(error instanceof TimeoutError ? 'stopped the loop' : error);
}
engine.dispose();
