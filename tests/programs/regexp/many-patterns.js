// More patterns than either side's cache holds.
const first = /^(a)(b)$/;
let matched = +first.test('ab');
for (let i = 0; i < 17000; i++) matched += new RegExp(`^${i}(x*)$`).exec(`${i}xx`)[1].length;
print(matched, first.exec('ab'), 'ab '.repeat(5000).match(/(a)(b)/g).length);
