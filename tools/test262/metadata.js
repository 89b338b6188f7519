'use strict';
// The few keys of a test's YAML front matter that running it needs. A YAML parser would cost more than many tests do.

function listOf(matter, key) {
  const match = new RegExp(`^ *${key}:[ \\t]*(?:\\[([^\\]]*)\\]|((?:\\n *- .*)+))`, 'm').exec(matter);
  return (match?.[1] ?? match?.[2] ?? '')
    .split(/,|\n *- /)
    .map((item) => item.trim())
    .filter(Boolean);
}

function metadataOf(text) {
  const matter = (/\/\*---([^]*?)---\*\//.exec(text)?.[1] ?? '').replace(/\r\n?/g, '\n');
  const negative = /^ *negative: *((?:\n +.*)+)/m.exec(matter)?.[1];
  return {
    flags: listOf(matter, 'flags'),
    includes: listOf(matter, 'includes'),
    features: listOf(matter, 'features'),
    isEs5: /^ *es5id:/m.test(matter),
    failsToParse: /phase: *parse/.test(negative ?? ''),
    expectedError: negative && /type: *(\w+)/.exec(negative)[1],
  };
}

module.exports = { metadataOf };
