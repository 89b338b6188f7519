'use strict';
const assert = require('node:assert/strict');
const { CONFIRMING_PAIRS, measureEffects, SCREENING_PAIRS } = require('../../tools/bench/effects');
const { percent } = require('../../tools/bench/figures');
const { criticalT, intervalOfSum, meanOf } = require('../../tools/bench/intervals');
const { showInterval } = require('../../tools/bench/switches');

/** Standard normal values, the same for each seed. */
function noiseFrom(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const assertNear = (actual, expected, margin) =>
  assert.ok(Math.abs(actual - expected) <= margin, `${actual} is not within ${margin} of ${expected}`);

describe("Student's t", () => {
  it('has the critical values of the printed tables', () => {
    const table = [
      [0.05, 1, 12.706],
      [0.05, 2, 4.303],
      [0.05, 5, 2.571],
      [0.05, 120, 1.98],
      [0.01, 10, 3.169],
      [0.001, 1, 636.619],
      [0.001, 11, 4.437],
    ];
    for (const [risk, degrees, value] of table) assertNear(criticalT(risk, degrees), value, 0.0005);
  });

  it('gives the interval of a mean', () => {
    const { estimate, low, high } = intervalOfSum([meanOf([1, 2, 3, 4, 5, 6])], 0.05);
    assert.equal(estimate, 3.5);
    assertNear(low, 1.5367, 0.0001);
    assertNear(high, 5.4633, 0.0001);
  });

  it('refuses a single measurement', () => assert.throws(() => meanOf([1]), /two measurements/));

  it('covers the sum of samples of unequal spread about as often as it claims', () => {
    const noise = noiseFrom(1);
    const covers = () => {
      const samples = times(26, (index) => times(2, () => 1 + (1 + (index % 5)) * noise()));
      const { low, high } = intervalOfSum(samples.map(meanOf), 0.05);
      return low < 26 && 26 < high;
    };
    assertNear(times(2000, covers).filter(Boolean).length / 2000, 0.965, 0.02);
  });
});

describe('the effects of switches', () => {
  const changed = times(26, (index) => index);
  const tableOf = (rows, timePair) =>
    measureEffects(
      times(rows, (row) => ({ changed, timePair: (...pair) => timePair(...pair, row) })),
      changed.length,
    );

  const SPREADS = {
    'the same everywhere': () => 0.03,
    'mostly in one benchmark': (benchmark) => (benchmark === 0 ? 0.4 : 0.01),
    'mostly in a few rows': (_, row) => (row % 8 === 0 ? 0.2 : 0.03),
  };
  for (const [name, spreadOf] of Object.entries(SPREADS)) {
    it(`are shown in no more than one table in 20 by noise that is ${name}`, () => {
      const noise = noiseFrom(2);
      const tables = times(200, () => tableOf(32, (benchmark, _, row) => Math.exp(spreadOf(benchmark, row) * noise())));
      const wrong = tables.filter((rows) => rows.some(({ meanSpeed, slowed }) => meanSpeed ?? slowed));
      assert.ok(wrong.length <= 10, `${wrong.length} of 200`);
    });
  }

  it('name the benchmark that is slowed, with intervals around the true speeds, though another is very noisy', () => {
    const noise = noiseFrom(3);
    const timePair = (benchmark) => (benchmark === 7 ? 0.3 : 0.9) * Math.exp((benchmark === 0 ? 0.3 : 0.03) * noise());
    const [{ meanSpeed, slowed }] = tableOf(32, timePair);
    const trueMean = (0.3 * 0.9 ** 25) ** (1 / 26);
    assert.equal(slowed.benchmark, 7);
    assert.ok(slowed.speed.low < 0.3 && 0.3 < slowed.speed.high);
    assert.ok(meanSpeed.low < trueMean && trueMean < meanSpeed.high);
  });

  it('owe nothing to the measurements that chose the benchmark', () => {
    const speedAfterBadLuck = (trueSpeed) => {
      let pairs = 0;
      const timePair = (benchmark) => (benchmark !== 3 ? 1 : pairs++ < SCREENING_PAIRS ? 0.4 : trueSpeed);
      return tableOf(1, timePair)[0].slowed?.speed.estimate;
    };
    assert.equal(speedAfterBadLuck(1), undefined);
    assertNear(speedAfterBadLuck(0.8), 0.8, 1e-9);
  });

  it('do not include the advantage of going first', () => {
    const effects = tableOf(1, (_, isOffFirst) => (isOffFirst ? 1.25 : 0.8));
    assert.deepEqual(effects, [{ meanSpeed: undefined, slowed: undefined }]);
  });

  it('come from the changed benchmarks alone, while the others count as 1', () => {
    const timed = [];
    const timePair = (benchmark) => (timed.push(benchmark), 0.25);
    const [some, none] = measureEffects(
      [[1], []].map((each) => ({ changed: each, timePair })),
      2,
    );
    assertNear(some.meanSpeed.estimate, 0.5, 1e-9);
    assert.equal(none.meanSpeed, undefined);
    assert.deepEqual(timed, new Array(SCREENING_PAIRS + CONFIRMING_PAIRS).fill(1));
  });
});

describe('printed figures', () => {
  it('are 100% only when nothing is left', () => {
    assert.deepEqual([percent(1), percent(0.99996), percent(0.9994)], ['100.0%', '>99.9%', '99.9%']);
    assert.deepEqual([percent(0.999996, true), percent(0.9996, true)], ['>99.99%', '99.96%']);
  });

  it('round an interval outwards, and keep 1 outside it', () => {
    assert.equal(showInterval({ estimate: 0.8, low: 0.759, high: 0.841 }), '0.80 (0.75 to 0.85)');
    assert.equal(showInterval({ estimate: 0.99, low: 0.9831, high: 0.9969 }), '0.990 (0.983 to 0.997)');
  });
});
