import * as R from 'ramda';

console.log(
  R.pipe(
    R.range(1),
    R.filter((n) => n % 3),
    R.splitEvery(4),
    R.map(R.sum),
  )(40),
);
console.log(R.over(R.lensPath(['counts', 0]), R.inc, { counts: [1] }));
