'use strict';
// The bounds that docs/architecture.md states, judged by the log of versions and not by the tallies of `--stats`.
const assert = require('node:assert/strict');
const { Shell, TextOutput } = require('../../bin/bundle').loadBundle().exports;
const { readProgram } = require('./support');

/** Every mix of five types meets in each loop, after each operator and at each entry. */
const CROWDED = `var samples = [1, 0.5, 'a', true, null];
  function mix(a, b, c, count) {
    var start = [a + 1, b + 1, c + 1, a + b, b + c, a + c];
    for (var i = 0; i < count; i++) { var first = a; a = b; b = c; c = first; }
    return [start, a + b + c];
  }
  function each(a) { for (var k = 0; k < 25; k++) if (a + 1) mix(a, samples[k % 5], samples[(k / 5) | 0], 4); }
  for (var round = 0; round < 4; round++) samples.forEach(each);`;

const PROGRAMS = [
  CROWDED,
  ...['typed-shapes', 'register-versions', 'hoisting'].map((name) => readProgram(`switches/${name}.js`)),
];

function versionsOf(text, options) {
  const output = new TextOutput();
  const observer = { wantsVersions: true };
  const shell = new Shell({
    engine: { ...options, freshLibrary: true, compiler: 'node' },
    profile: 'bare',
    stdout: output,
    stderr: output,
    observer,
  });
  try {
    shell.run(() => shell.runSource({ name: 'main.js', text }, false));
    return shell.guest.compiler.jit.versionLog.versions.filter(({ frame }) => !frame.isInlinedLibrary);
  } finally {
    shell.dispose();
  }
}

/** The most versions that one place has, in one inlining path of one compilation. */
function mostAtOnePlace(versions) {
  const counts = new Map();
  for (const { point } of versions) if (point !== undefined) counts.set(point, (counts.get(point) ?? 0) + 1);
  return Math.max(0, ...counts.values());
}

describe('the bounds on versions', () => {
  for (const preset of ['intra', 'thesis', 'full']) {
    for (const limit of [0, 1, 2, 5]) {
      it(`hold under ${preset} with limit ${limit}`, () => {
        const versions = PROGRAMS.flatMap((text) => versionsOf(text, { preset, maxVersions: limit, hotAfter: 100 }));
        assert.equal(mostAtOnePlace(versions.filter(({ index }) => index === 0)), limit + 1);
        const withinBlocks = mostAtOnePlace(versions.filter(({ index }) => index > 0));
        assert.ok(withinBlocks > limit && withinBlocks <= 2 * limit + 1, `${withinBlocks} after one operator`);
        assert.equal(
          Math.max(...versions.map(({ frame }) => frame.root.entries.length)),
          preset === 'intra' ? 0 : limit,
        );
      });
    }
  }

  it('start afresh with each tier, and after a broken bet in the last', () => {
    const versions = versionsOf(readProgram('switches/typed-globals.js'), { maxVersions: 0 });
    const loops = versions.filter(
      ({ frame, block, index }) => frame.root.template.name === 'run' && block.isLoopHeader && index === 0,
    );
    assert.equal(mostAtOnePlace(loops), 1);
    assert.deepEqual(loops.map(({ tier }) => tier).slice(0, 4), ['cold', 'warm', 'hot', 'hot']);
  });
});
