const show = (value) => print(JSON.stringify(value));
for (const text of ['', 'a', 'a,b,,c,', '€,😀']) {
  for (const separator of [undefined, '', ',', ',,', 'a']) {
    show([undefined, 0, 2, -1].map((limit) => text.split(separator, limit)));
  }
}
for (const template of ['', '-', '$$', '$&$&', "[$`|$']", '$1$<a>$', '€']) {
  show(['aXbXc'.replace('X', template), 'aXbXc'.replaceAll('X', template), 'ab'.replaceAll('', template)]);
}
show('aaa'.replaceAll('aa', (...values) => values.join('|')));
show('x'.repeat(300).replaceAll('x', (_, index) => (index === 200 ? '€' : 'yz')).length);
