// Queries over records: `filter`, `map`, `reduce`, `sort` and their callbacks, with destructuring.

const REGIONS = ['north', 'south', 'east', 'west'];

function compute() {
  const orders = Array.from({ length: 5000 }, (_, id) => ({
    id,
    region: REGIONS[(id * 7) % 4],
    quantity: 1 + ((id * 13) % 9),
    price: ((id * 37) % 500) / 4 + 0.25,
  }));
  let checksum = 0;
  for (let least = 1; least <= 5; least++) {
    for (const wanted of REGIONS) {
      const totals = orders
        .filter(({ region, quantity }) => region === wanted && quantity >= least)
        .map(({ id, quantity, price }) => ({ id, total: quantity * price }));
      const mean = totals.reduce((sum, { total }) => sum + total, 0) / totals.length;
      const best = totals.filter(({ total }) => total > 2 * mean).sort((a, b) => b.total - a.total || a.id - b.id);
      best.slice(0, 10).forEach(({ id }, rank) => (checksum += id * rank));
      if (totals.some(({ total }) => total > 1000)) checksum += totals.findIndex(({ total }) => total > 1000);
    }
  }
  return checksum;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 2484378) throw new Error(`pipelines gave ${result}`);
}

benchmarkFun();
