// Parts of every length around a word and around the shortest rope, narrow and wide, flat, sliced and joined.
const long = 'abcdefghijklmnopqrstuvwxyz\xff\xff\xff\xff\xff\xff\xff\xff0123456789';
const parts = [...Array.from({ length: 19 }, (_, length) => long.substr(length * 2 % 29, length)), '\u20ac', long.slice(3), long + long];
for (const a of parts) {
  let hash = 0;
  for (const b of parts) for (const c of parts) {
    const text = `${a}${b}${c}`;
    if (text !== [a, b, c].join('') || `<${a}|${b.length}>` !== '<' + a + '|' + b.length + '>' || !(text in { [a + b + c]: 1 })) print('wrong', text);
    for (const unit of text) hash = (hash * 31 + unit.charCodeAt(0)) | 0;
  }
  print(hash);
}
