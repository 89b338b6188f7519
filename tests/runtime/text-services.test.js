const assert = require('node:assert');
const { DeadlineExceeded, Watchdog } = require('../../src/runtime/services/deadline');
const { Matcher } = require('../../src/runtime/services/text-matcher');
const { analysePattern } = require('../../src/runtime/services/text-syntax');

describe('the matching services', () => {
  it('number groups as the host does', () => {
    const { groupNames } = analysePattern(String.raw`(a)[(\]]\((?:b)(?<=c)(?<\u{61}\u0062>d)`, '');
    assert.deepStrictEqual(groupNames, [undefined, undefined, 'ab']);
  });

  it('trust a pattern only with subjects on which it must be quick', () => {
    const quickLength = (source) => analysePattern(source, '').quickLength;
    assert.ok(quickLength('abc') > 1e6);
    assert.ok(quickLength('a*a*a*a*b') < 30);
    for (const source of ['(a+)+b', '(?:a|a){40}b', '(a*)\\1', 'a?'.repeat(40)])
      assert.ok(quickLength(source) < 0, source);
  });

  it('step over a surrogate pair after an empty match, and outgrow their scratch space', () => {
    const offsets = new Matcher('', 'gu').matchEverywhere('😀a', new Int32Array(2));
    assert.deepStrictEqual([...offsets], [0, 0, 2, 2, 3, 3]);
  });

  it('stop a global search after the matches that were asked for', () => {
    assert.deepStrictEqual([...new Matcher('a', 'g').matchEverywhere('aaaa', new Int32Array(16), 2)], [0, 1, 1, 2]);
  });

  it('stop a backtracking match at the deadline', () => {
    const matcher = new Matcher('(a+)+b', '');
    const match = () => matcher.match('a'.repeat(60), 0, new Int32Array(4), 0);
    assert.throws(() => new Watchdog(() => 20).run(match), DeadlineExceeded);
  });
});
