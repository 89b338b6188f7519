// The matcher in C tries an anchored pattern only where it can match. Warm patterns must still find every match.
const SOURCES = String.raw`^a|^b (?:^a|b) (^a)|(^b) (^a)*b (^a)+b (?:^|;)a (?=^a)a (?!^a)a (?:^a)?b a*^b (?:^a|^b)*?; \b^a
  a$ a$|b a$|b;$ (a|b;)$ a{1,3}$ a+$ (?:ab){0,2}$ (?:ab)*$ a(?=;$) a(?!;$) a(?=$|b) (?:a$)?b (a)\1$ $ ^$ .$ ..$ a$\n?b?`.split(/\s+/);
const SUBJECTS = ['', 'a', 'ba', 'ab;', ';ab;a', 'aab;aaaa', 'ababab', 'b\na\nb', 'a;λa', 'a😀😀'];

for (const source of SOURCES) {
  const results = [];
  for (const flags of ['', 'g', 'gm', 'gy', 'gu']) {
    const pattern = new RegExp(source, flags);
    for (let i = 0; i < 60; i++) pattern.test('warming');
    results.push(SUBJECTS.map((subject) => subject.replace(pattern, '<$&>')));
    results.push(SUBJECTS.map((subject) => ((pattern.lastIndex = 2), pattern.exec(subject)?.index)));
  }
  print(source, JSON.stringify(results));
}

for (const separator of [/;/, /;*/, /(?:)/, /(b)|;/, /(?<=a)/, /$/]) {
  for (let round = 0; round < 20; round++) {
    const splits = [1, 2, 3, 5].map((limit) => 'a;;ab;ba;a;'.split(separator, limit));
    if (round % 19 === 0) print(separator, JSON.stringify(splits));
  }
}

// The host keeps copies of long subjects, which may be slices of a text that is still growing.
for (const unit of ['a', 'λ']) {
  let text = unit.repeat(2000);
  let sum = 0;
  for (let i = 0; i < 60; i++) {
    text += `${i};`;
    for (const part of [text, text.slice(i * 9), text.slice(600, -i - 1)]) sum += /(?<!\d)\d*;?$/.exec(part).index;
  }
  print(sum);
}
