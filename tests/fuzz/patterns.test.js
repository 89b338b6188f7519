'use strict';
// A compiled pattern finds what Node's RegExp does. LAZULI_SEED and LAZULI_RUNS choose another batch, or a longer one.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Engine } = require('../..');
const { DeadlineExceeded, Watchdog } = require('../../src/runtime/services/deadline');
const { outcomesOf, patternCases, withoutSplitPairs } = require('../../tools/fuzz/patterns');

const SEED = Number(process.env.LAZULI_SEED ?? 1);
const RUNS = Number(process.env.LAZULI_RUNS ?? 2000);
/** The cache of patterns would keep more alive than there is room for. */
const RUNS_PER_ENGINE = 2000;
/** A pattern that backtracks for longer than this in Node is passed over. */
const PATIENCE_MS = 100;
const watchdog = new Watchdog(() => PATIENCE_MS);

function inNode(generated) {
  const work = () => {
    const patternCase = withoutSplitPairs(generated);
    return { patternCase, outcomes: outcomesOf(patternCase) };
  };
  try {
    return watchdog.run(work);
  } catch (error) {
    if (error instanceof DeadlineExceeded) return undefined;
    throw error;
  }
}

describe('compiled patterns', () => {
  for (let done = 0; done < RUNS; done += RUNS_PER_ENGINE) {
    const settings = { seed: SEED + done, numRuns: Math.min(RUNS - done, RUNS_PER_ENGINE), unbiased: true };

    it(`match as Node does, from seed ${settings.seed}`, () => {
      const engine = new Engine({ patternsAfter: 0, stats: true });
      engine.evaluate(String(outcomesOf));
      const agrees = (generated) => {
        const expected = inNode(generated);
        fc.pre(expected !== undefined);
        const outcomes = engine.call('outcomesOf', expected.patternCase);
        outcomes.forEach((outcome, index) => assert.equal(outcome, expected.outcomes[index]));
      };
      fc.assert(fc.property(patternCases, agrees), settings);
      assert.ok(engine.stats().optimisations['pattern-code'] > 2 * settings.numRuns, 'most have both widths compiled');
      engine.dispose();
    });
  }
});
