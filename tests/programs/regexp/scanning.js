// One character at a time: the second round is answered from what the first has learnt.
for (let round = 0; round < 2; round++) {
  for (const regExp of [/\s/, /$/, /^/, /[a-zé€]/g, /(a)/]) {
    const results = [...' aé€1'].map((unit) => regExp.test(unit) && [RegExp.leftContext, RegExp.lastMatch].join('|'));
    print(results, regExp.lastIndex);
  }
}

// Ever shorter slices of one text, narrow and wide.
for (const word of ['word', 'wörd€']) {
  let rest = Array.from({ length: 500 }, (_, index) => word + index).join(' ');
  let sum = 0;
  for (let match; (match = /^\D+(\d+)/.exec(rest)); rest = rest.slice(match[0].length)) sum += +match[1];
  print(sum, rest);
}
