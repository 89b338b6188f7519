function show(match) {
  print(JSON.stringify(match && [match, match.index, match.input, match.groups, match.indices, match.indices?.groups]));
}

show(/b(x)?(c)/.exec('abc'));
show(/z/.exec('abc'));
show(/(?<first>a+)(?:-)(?<\u0073econd>a)(?<none>x)?/d.exec('aa-a'));
show(/(?<=(\d+))px(?=(.))/.exec('a 12px;'));
show(/[(](\()\[(a)/.exec('(([a'));
show(/(?<__proto__>.)/su.exec('😀'));

for (const regExp of [/a/g, /a/y, /a/, /(?:)/gu]) {
  print(
    [0, 1, 2, 3, 9, -1, '1', 1.5].map((start) => ((regExp.lastIndex = start), [regExp.test('aba'), regExp.lastIndex])),
  );
}

print(new RegExp('/[/]\n\\\n\\/', 'ymg'), new RegExp(''), RegExp.prototype.source, RegExp.prototype.global);
const literal = () => /a/g;
print(literal() === literal(), JSON.stringify(Object.getOwnPropertyDescriptor(literal(), 'lastIndex')));
print(literal().compile('b+', 'i').exec('aBb'), literal());

for (const [source, flags] of [
  ['(', ''],
  ['a', 'gg'],
  ['a', 'uv'],
  ['a', 'x'],
  ['\\p{Nope}', 'u'],
]) {
  try {
    new RegExp(source, flags);
  } catch (error) {
    print(error instanceof SyntaxError, error.message);
  }
}
