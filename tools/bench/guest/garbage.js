// Each object is stored, so that it must be allocated, and dies a few turns later.
const recent = new Array(16).fill(null);
for (let i = 0; i < 50e6; i++) recent[i & 15] = { index: i, pair: [i, i] };
