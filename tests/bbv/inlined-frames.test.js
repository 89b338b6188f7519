'use strict';
const assert = require('node:assert/strict');
const { withEngine } = require('./support');

const PROGRAM = `function inner(point) {
  if (point.fails) throw new Error('failed');
  return point.next.x;
}
const holder = { get middle() { return inner(this.point) + 1; } };
function outer(point) {
  holder.point = point;
  return holder.middle * 2;
}
function run(count, last) {
  const point = { fails: false, next: { x: 1 } };
  for (let i = 0; i <= count; i++) outer(i < count ? point : last);
}`;

function failureOf(preset, count, last) {
  return withEngine({ preset }, (engine) => {
    engine.evaluate(PROGRAM, 'frames.js');
    let failure;
    assert.throws(
      () => engine.call('run', count, last),
      (error) => Boolean((failure = error)),
    );
    const frames = failure.guestStack.split('\n').map((line) => line.trim());
    return { frames, line: failure.place.line, inlinedCalls: engine.stats().calls.inlined };
  });
}

describe('stack traces through inlined frames', () => {
  const CASES = {
    'a throw': { last: { fails: true }, line: 2 },
    "an operator's error": { last: { fails: false, next: null }, line: 3 },
  };

  for (const [name, { last, line }] of Object.entries(CASES)) {
    it(`are the same as without inlining, for ${name}`, () => {
      const cold = failureOf('baseline', 0, last);
      const hot = failureOf('full', 20_000, last);
      assert.ok(hot.inlinedCalls > 3 * 10_000);
      assert.deepEqual(hot.frames, cold.frames);
      assert.deepEqual(
        hot.frames.map((frame) => Number(/frames\.js:(\d+)/.exec(frame)[1])),
        [line, 5, 8, 12],
      );
      assert.equal(hot.line, line);
    });
  }
});
