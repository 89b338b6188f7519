// A subclass takes the specification's steps one by one, and must agree with the fast paths.
class Observed extends RegExp {}

function results(regExp, text) {
  return JSON.stringify([
    text.match(regExp),
    text.search(regExp),
    text.split(regExp),
    text.split(regExp, 2),
    text.replace(regExp, '-'),
    text.replace(regExp, "[$&|$1|$01|$10|$2|$<n>|$<|$`|$'|$0]"),
    text.replace(regExp, (...values) => JSON.stringify(values)),
    regExp.global && [...text.matchAll(regExp)].map((match) => match.index),
    regExp.lastIndex,
  ]);
}

for (const source of ['a', '', 'a*', 'a*?', '(a)|(b)', '(?<n>b)', '$', '\\b']) {
  for (const flags of ['', 'g', 'y', 'gy', 'gu']) {
    for (const text of ['', 'aab a😀']) {
      const fast = results(new RegExp(source, flags), text);
      print(fast, fast === results(new Observed(source, flags), text));
    }
  }
}
