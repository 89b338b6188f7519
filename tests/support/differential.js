'use strict';
// Runs one function under the command and under this Node. Its text is what crosses, so it may use only globals and `require`.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const fc = require('fast-check');
const { run, useScratchFolder } = require('./lazuli');

const SEED = Number(process.env.LAZULI_SEED ?? 1);

/** What each call gives or throws, as JSON. */
function outcomes(subject, cases) {
  return cases.map((values) => {
    try {
      return JSON.stringify(subject(...values));
    } catch (error) {
      return `${error.name} ${error.code}`;
    }
  });
}

function withEnvironment(variables, work) {
  Object.assign(process.env, variables);
  try {
    return work();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
}

/** Call it in a `describe`. */
function useDifferential() {
  const scratch = useScratchFolder();

  function output(source, flags, variables = {}) {
    const { status, stdout, stderr } = withEnvironment(variables, () => run(...flags, scratch('main.cjs', source)));
    assert.equal(status, 0, stderr);
    return stdout;
  }

  /** The subject must do as Node does on seeded samples: plainly, under frequent collections, and with nothing linked. */
  function agrees(arbitraries, subject, numRuns = 1500) {
    const cases = JSON.parse(JSON.stringify(fc.sample(fc.tuple(...arbitraries), { seed: SEED, numRuns })));
    const expected = outcomes(subject, cases);
    const read = `require(${JSON.stringify(scratch('cases.json', JSON.stringify(cases)))})`;
    const ways = [
      [numRuns, []],
      [numRuns >> 4, ['--gc-stress=7']],
      [numRuns >> 2, [], { LAZULI_NO_LINKING: '1' }],
    ];
    for (const [count, flags, variables] of ways) {
      const source = `console.log(JSON.stringify((${outcomes})(${subject}, ${read}.slice(0, ${count}))))`;
      const actual = JSON.parse(output(source, flags, variables));
      assert.equal(actual.length, count);
      const index = actual.findIndex((outcome, at) => outcome !== expected[at]);
      if (index >= 0)
        assert.equal(
          actual[index],
          expected[index],
          `for ${JSON.stringify(cases[index])}:\n${actual[index]}\n${expected[index]}`,
        );
    }
  }

  /** The calls of each service and helper that one more call of `turn` adds, once it has been called often. */
  function callsPerTurn(turn, variables) {
    const [fewer, more] = [200, 400].map((turns) => {
      output(
        `const turn = ${turn}; for (let i = 0; i < ${turns}; i++) turn(i);`,
        [`--stats=${scratch('stats.json')}`],
        variables,
      );
      return JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8')).calls;
    });
    const added = (field) => {
      const rates = Object.entries(more[field]).map(([name, count]) => [
        name,
        Math.round((count - (fewer[field][name] ?? 0)) / 200),
      ]);
      return Object.fromEntries(rates.filter(([, rate]) => rate !== 0));
    };
    return { host: added('hostByName'), native: added('nativeByName') };
  }

  return { agrees, callsPerTurn };
}

module.exports = { useDifferential };
