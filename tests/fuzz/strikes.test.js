'use strict';
// No overflow, time-out or full heap leaves an operation half done, wherever it strikes.
const assert = require('node:assert/strict');
const { Engine } = require('../..');
const { Oracle } = require('../../tools/fuzz/compare');
const { Trial } = require('../../tools/fuzz/strikes');
const { SUBJECTS, trialSource } = require('../../tools/fuzz/trials');

/** Large enough that tables and vectors are no small cells, and just short of where they grow. */
const SIZE = 62;
const STEPS = 4;
/** Every allocation and depth is tried. Instructions are sampled ever more thinly, as each one stepped over takes time. */
const GROWTH = 0.15;

describe('strikes', () => {
  let oracle;
  before(() => (oracle = new Oracle()));

  for (const [name, subject] of Object.entries(SUBJECTS)) {
    it(`leave each step on ${name} done or not begun`, () => {
      for (const step of subject.steps) {
        const source = trialSource(subject, step, SIZE, STEPS);
        const engine = new Engine({ stackSizeKb: 64, hotAfter: 300 });
        try {
          const trial = new Trial(engine, source, oracle.run(`${source}print(trial.states())`));
          const cameIn = (kind, count) => {
            try {
              return trial.run({ kind, count });
            } catch (error) {
              assert.fail(`${step}: ${error.message}`);
            }
          };
          let hits = 0;
          for (let count = 1; count < 200 && cameIn('full heap', count); count++) hits++;
          for (let count = 0; count < 12; count++) hits += cameIn('overflow', count);
          for (let count = 1; count < 3000 && cameIn('time-out', count); count += 1 + Math.floor(count * GROWTH))
            hits++;
          assert.ok(hits > 10, `${step} was struck only ${hits} times`);
        } finally {
          engine.dispose();
        }
      }
    });
  }
});
