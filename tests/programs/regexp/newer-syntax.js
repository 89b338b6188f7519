// Duplicate group names and modifiers, where the host's RegExp has them: cold, and once the pattern is warm.
const CASES = [
  ['(?<a>x)|(?<a>y)', 'xy'],
  ['(?<b>q)?(?:(?<a>x)(?<c>1)|(?<c>2)(?<a>y))', '2y x1'],
  ['(?:(?<a>x)|(?<a>y))+', 'yx xy'],
  ['(?:(?<a>x)|(?<a>y))\\k<a>', 'xy xx yy'],
  ['(?<a>x)|(?<b>y)|(?<a>z)|w', 'wzyx'],
  ['(?i:(?<a>x))(y)', 'XY Xy'],
  ['(?m:^x)$', 'y\nx'],
];

for (const [source, subject] of CASES) {
  let pattern;
  try {
    pattern = new RegExp(source, 'dg');
  } catch (error) {
    print(source, error.name);
    continue;
  }
  for (let round = 0; round < 30; round++) {
    const groups = [...subject.matchAll(pattern)].map((match) => [match.groups, match.indices.groups]);
    const replaced = [subject.replace(pattern, '[$<a>]'), subject.replace(pattern, (...all) => JSON.stringify(all.pop()))];
    if (round % 29 === 0) print(source, JSON.stringify(groups), replaced);
  }
}
