'use strict';
// What each optimisation saves. Most save less than two processes differ by on a shared machine, so two engines in
// this process take short turns, and each pair of turns gives one ratio.
const fs = require('node:fs');
const { Engine } = require('../..');
const { PRESETS } = require('../../bin/bundle').loadBundle().exports;
const { markdownTable } = require('../tables');
const { eachOf, geometricMean, median, ratio } = require('./methods');

const WARM_UP_MS = 400;
const TURN_MS = 10;
const TURNS = 15;
/** A row that switches nothing off, and so shows the noise. */
const CONTROL = 'None';

/** Gives `work` a function that times one turn of a warm engine. */
function withEngine({ looping }, disable, work) {
  const engine = new Engine({ disable });
  function timePerCall(milliseconds, calls) {
    const start = performance.now();
    let total = 0;
    for (; performance.now() - start < milliseconds; total += calls) engine.call('repeatBenchmark', calls);
    return (performance.now() - start) / total;
  }
  try {
    engine.evaluate('function print() {} function repeatBenchmark(calls) { while (calls-- > 0) benchmarkFun(); }');
    for (const file of looping) engine.evaluate(fs.readFileSync(file, 'utf8'));
    const callsPerMs = Math.ceil(1 / timePerCall(WARM_UP_MS, 1));
    return work(() => timePerCall(TURN_MS, callsPerMs));
  } finally {
    engine.dispose();
  }
}

function speedsOf(benchmark, names) {
  return withEngine(benchmark, [], (timeWithAll) =>
    names.map((name) =>
      withEngine(benchmark, name === CONTROL ? [] : [name], (timeWithout) =>
        median(Array.from({ length: TURNS }, () => timeWithAll() / timeWithout())),
      ),
    ),
  );
}

function switchWorth(benchmarks) {
  const names = [CONTROL, ...PRESETS.full.switches];
  const rows = eachOf(benchmarks, (benchmark) => ({ speeds: speedsOf(benchmark, names) }));
  const body = names.map((name, index) => {
    const [worst] = rows.toSorted((a, b) => a.speeds[index] - b.speeds[index]);
    const mean = geometricMean(rows.map(({ speeds }) => speeds[index]));
    return [name, ratio(mean), `${worst.name}, ${ratio(worst.speeds[index])}`];
  });
  const table = markdownTable(['Switched off', 'Speed', 'Slowed most'], body);
  return `### Steady speed with one switch off (\`full\` = 1, geometric mean)\n\n${table}`;
}

module.exports = { switchWorth };
