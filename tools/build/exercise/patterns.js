// Regular expressions, both on the host and once they have been compiled.
const exercisePatterns = [
  (a, b) => {
    const text = `One <b>two</b>, ${a} or 12 and\n${b} 345 ${a}`;
    const words = /(\w+) (x)?(\d+)/g;
    const first = words.exec(text);
    words.lastIndex = 0;
    while (words.exec(text) !== null);
    const sticky = new RegExp('\\w+|' + words.source + '/\n', 'iy');
    return [
      first[1] + first.index,
      /^\s*$/.test(text),
      /\d/.test('7'),
      /\d/.test(text[1]),
      /[a-z]+/im.exec(text),
      /(?<exerciseName>t)wo/u.exec(text).groups.exerciseName,
      sticky.test(text),
      sticky.exec(text),
      new RegExp(words).flags,
      RegExp(words, 'm').global,
      new RegExp(sticky.source).toString(),
      text.match(/\d+/),
      text.match(/\d+/g),
      text.match(/missing/g),
      text.search(/two/),
      [...text.matchAll(words)],
    ];
  },
  (a, b) => {
    const text = `One <b>two</b>, ${a} 12 and\n${b} 345 ${a}`;
    return [
      text.replace(/[<>]/g, ''),
      text.replace(/missing/g, 'x'),
      text.replace(/missing/, 'x'),
      text.replace(/^\w+/, 'x'),
      text.replace(/(\d)(\d)/g, '$2-$1 $& $$'),
      text.replace(/(\d)(x)?/, '[$1]'),
      text.replace(/\d+/g, (digits) => digits.length),
      text.replace(/<(\/)?(\w)>/g, (whole, slash, name) => name),
      text.replace(/(t)wo/, (whole, letter) => letter),
      text.replace('two', () => 'three'),
      text.replace('missing', '$&'),
      text.replaceAll(' ', '_'),
      text.split(/\s+/),
      text.split(/(,)/),
      text.split(/missing/),
      text.split('missing'),
      text.split('\n', 1),
    ];
  },
];

exerciseRun(exercisePatterns, exercisePairs);
// This leaves RegExp's static properties as they started.
/(?:)/.test('');
